from pathlib import Path

HANDED_IN = Path(__file__).parents[1] / "data" / "homework"


def open_form(open_notebook):
    page = open_notebook("check_your_homework.ipynb").page
    page.get_by_text("The form needs Python").click()
    page.keyboard.press("Shift+Enter")
    return page, page.locator(".slotlib-form")


def test_a_student_types_an_answer_and_then_uploads_a_file(open_notebook, tmp_path):
    page, form = open_form(open_notebook)
    button = form.get_by_role("button", name="Upload a file").bounding_box()
    assert button["y"] + button["height"] < page.viewport_size["height"]

    def verdict_after(action, opening):
        page.wait_for_timeout(500)  # a person is not faster than the kernel
        action()
        verdict = form.locator(".slotlib-verdict", has_text=opening)
        verdict.wait_for(timeout=60_000)
        return verdict

    def upload(name):
        with page.expect_file_chooser() as chooser:
            form.get_by_role("button", name="Upload a file").click()
        chooser.value.set_files(HANDED_IN / name)

    for label, text in {
        "Cylinder radius a": "0.5 lambda",
        "Slot length L": "60 cm",
        "Slot width w": "40 mm",
        "Frequency f": "299.792458 MHz",
        "Your answer": "1.30 + j2.81 mS",
    }.items():
        form.get_by_label(label).fill(text)
    check = form.get_by_role("button", name="Check", exact=True).click
    text = verdict_after(check, "✗").inner_text()
    assert "visible-range-only" in text
    assert "lesson 05" in text
    assert "1.84" not in text

    form.get_by_label("Your answer").fill("1,30 + 1,84i mS")
    verdict_after(check, "✓")

    form.get_by_label("Quantity").select_option(label="Pattern in dB")
    form.get_by_label("Angle from the axis θ").fill("90°")
    verdict = verdict_after(lambda: upload("wrong_hankel.csv"), "✗")
    assert "hankel-not-derivative" in verdict.inner_text()
    assert verdict.locator("img").evaluate("async i => (await i.decode(), i.naturalWidth)") > 300
    verdict_after(lambda: upload("excel_german.csv"), "✓")

    # Plain Jupyter drops its connection on a message of 10 MiB.
    wrong = (HANDED_IN / "wrong_ten_log.csv").read_bytes()
    for megabytes, opening in ((19, "ten-log"), (70, "over the limit of 20 MB")):
        padding = (b"#" + b" " * 998 + b"\n") * 1000 * megabytes
        (tmp_path / "large.csv").write_bytes(padding + wrong)
        verdict_after(lambda: upload(tmp_path / "large.csv"), opening)

    verdict_after(lambda: upload("clean.csv"), "✓")
    page.evaluate("() => window.jupyterapp.serviceManager.sessions.shutdownAll()")
    form.get_by_label("Slot width w").press("1")
    assert "✓" not in form.inner_text()


def test_a_formula_is_shown_typeset(open_notebook):
    page, form = open_form(open_notebook)
    form.get_by_label("My answer is").select_option(label="A formula")
    form.get_by_label("Cylinder radius a").wait_for(state="hidden")
    form.get_by_label("Quantity").select_option(label="Line impedance")
    form.get_by_label("Your answer").fill(r"\frac{w}{L} \frac{\omega\mu_0}{\beta_{10}}")
    page.wait_for_timeout(500)
    form.get_by_role("button", name="Check", exact=True).click()
    form.locator(".slotlib-verdict mjx-container mjx-mfrac").first.wait_for()
    assert "✗" in form.inner_text()


def test_a_books_problem_solved_in_octave(open_notebook):
    page, form = open_form(open_notebook)
    form.get_by_label("Quantity").select_option(label="Pattern")
    form.get_by_label("Angle from the axis θ").fill("90°")
    form.get_by_label("Electrical radius").fill("5")
    form.get_by_label("Slot length L").fill("λ/2")
    page.wait_for_timeout(500)
    with page.expect_file_chooser() as chooser:
        form.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files(HANDED_IN.parent / "octave" / "book_problem.csv")
    form.locator(".slotlib-verdict", has_text="✓").wait_for(timeout=60_000)

"""What a newcomer sees on opening the course, at 1280 x 720 and before scrolling."""


def test_the_opener_shows_its_title_picture_and_instruction(open_notebook):
    page = open_notebook("00_start_here.ipynb").page
    page.evaluate("() => window.jupyterapp.shell.expandLeft()")
    page.wait_for_timeout(1000)
    frame = page.locator(".jp-Notebook .jp-WindowedPanel-outer").bounding_box()
    for part in ("h1", ".jp-OutputArea img", "strong:has-text('Run All Cells')"):
        box = page.locator(f".jp-Notebook {part}").first.bounding_box()
        assert frame["y"] <= box["y"] and box["y"] + box["height"] <= frame["y"] + frame["height"]

"""Right formulas, as students type them and as programs and books print them."""

import pytest
import sympy

from slotlib import check_formula

SHAPE = "cos(k0*L*cos(theta)/2)/(pi^2 - (k0*L*cos(theta))^2)"
FRONT = f"V0*L/(pi*a)*{SHAPE}"
X = "k0*a*sin(theta)"

RIGHT = {
    ("spectrum", "axial"): [
        "V0 L/a sinc(n alpha/2) cos(kz L/2)/(pi^2 - kz^2 L^2)",
        "V0L/a*sinc(nalpha/2)*cos(kzL/2)/(pi^2-(kzL)^2)",
        "V_0*L/a*sinc(n*w/2a)*cos(k_z*L/2)/(Pi**2-k_z**2*L**2)",
        "Ē_φ = (V₀L/a) · sinc(nα/2) · cos(k_z L/2)/(π² − (k_z L)²)",
        "V0.*L./a.*sinc(n.*alpha./2).*cos(kz.*L./2)./(pi.^2-(kz.*L).^2);",
        "Ebar = V0.*L./a.*sinc(n.*alpha./(2*pi)).*cos(kz.*L./2)./(pi^2-(kz.*L).^2); % its sinc",
        "V0*L/a*np.sinc(n*alpha/2/np.pi)*np.cos(kz*L/2)/(np.pi**2 - (kz*L)**2)  # lesson 4",
        "lambda n, kz: V0*L/a*numpy.sinc(n*w/(2*a*math.pi))*math.cos(.5*kz*L)/(pi**2-(kz*L)**2)",
        r"(V0 L Cos[(kz L)/2] Sinc[(n \[Alpha])/2])/(a (-kz^2 L^2 + \[Pi]^2))",
        r"Subscript[V, 0] L/a Sinc[n \[Alpha]/2] Cos[Subscript[k, z] L/2]/(Pi^2 - (kz L)^2)",
        "V0*L/(4*pi*a)*sinc(n*alpha/2)*(sinc((kz*L + pi)/2) + sinc((kz*L - pi)/2))",
        "V0*L/w*(exp(j*n*alpha/2) - exp(-j*n*alpha/2))/(j*n)*cos(kz*L/2)/(pi^2 - (kz*L)^2)",
        "2*V0*L/w*sin(abs(n)*alpha/2)/abs(n)*cos(kz*L/2)/(pi^2 - (kz*L)^2)",
        "V0/(a L) sinc(n alpha/2) cos(kz L/2)/((pi/L)^2 - kz^2)",
        "V0*L/a*sinc(n*alpha/2)*cos(kz*L/2)/(3.14159^2 - (kz*L)^2)",
        r"$\dfrac{V_{0}L}{a}\operatorname{sinc}\!\big(\tfrac{n\alpha}{2}\big)"
        r"\frac{\cos\frac{k_{z}L}{2}}{\pi^{2}-k^2_zL^2}$",
        r"\[ \frac{2V_0L}{nw}\sin\frac{nw}{2a}\cdot\frac{\cos \frac12 k_z L}{\pi^2-k_z^2L^2} \]",
        r"\frac{V_0 L}{a}{\rm sinc}\,(n\alpha/2)\times\frac{\cos k_z L/2}{\pi^2-(k_z L)^2}",
        r"\begin{equation}\overline{E}_{\varphi}(n,k_z)=\frac{V_oL}a\text{sinc}(n\alpha/2)"
        r"\frac{\cos{(k_zL/2)}}{{\pi}^2-{(k_zL)}^2}\label{eq:1}\end{equation}",
        "Answer: =V0*L/a*SINC(n*alpha/2)*COS(kz*L/2)/(PI()^2 - pow(kz*L, 2)) [V]",
        "𝑉_0 𝐿/𝑎 sinc\u2061(𝑛𝛼/2) cos\u2061〖(𝑘_𝑧 𝐿)/2〗/(𝜋^2−(𝑘_𝑧 𝐿)^2)",
        "V0*L/a*sinc(n*alpha/2)*cos(x/2)/(pi^2 - x^2), where x = kz*L",
    ],
    ("spectrum", "ring"): [
        "V0*sinc(kz*w/2)",
        "V0*sinc(kz*w/2) for n = 0",
        r"V_0\,\delta_{n,0}\,\mathrm{sinc}(k_z w/2)",
        "V0*KroneckerDelta[n, 0]*Sinc[kz w/2]",
        "V0*sinc(n*pi)*sinc(kz*w/2)",
        "V0*(n == 0)*sinc(kz*w/2)",
    ],
    ("f_n", "axial"): [
        "j omega mu0 eps0 Ez/((k0^2 - kz^2) H2(n, a sqrt(k0^2 - kz^2)))",
        "j omega mu0 eps0 Ez/((k0^2 - kz^2) H2(n, -j a sqrt(kz^2 - k0^2)))",
        "j*k0^2*Ez/(omega*krho^2*H2(n,krho*a))",
        "jwmu0eps0 Ez/(krho^2 Hn(krho a))",
        "jωμ₀ε₀Ē_z/(k_ρ² Hₙ⁽²⁾(k_ρa))",
        "1i*omega/c^2*Ez./(k_rho.^2.*besselh(n,2,k_rho*a))",
        "1j*2*pi*f/3e8**2*E_z/krho**2/scipy.special.hankel2(n, krho*a)",
        "im*ω*μ0*ε0*Ez/(kρ^2*hankelh2(n, kρ*a))",
        "j*omega*mu0*eps0*Ez(n,kz)/(krho^2*(besselj(n,krho*a) - j*bessely(n,krho*a)))",
        r"-\frac{\omega\mu_0\varepsilon_0\tilde{E}_z}{\mathrm{j}k_{\rho}^{2}H^{(2)}_{n}(k_{\rho}a)}",
        r"\frac{j\omega\mu\epsilon\,\bar{E_z}}{k_\rho^2 H_n^2(k_\rho a)}",
    ],
    ("g_n", "circumferential"): [
        "eps0*(Ephi - n*kz*Ez/(a*krho^2))/(krho*(H2(n-1, krho*a) - H2(n+1, krho*a))/2)",
        "eps0*(Ephi - n*kz*Ez/a/krho^2)/(krho*H2(n-1, krho*a) - n/a*H2(n, krho*a))",
        "eps0*v/(krho*H2'(n, krho*a))",
        "eps0 v/(krho H_n^(2)'(krho a))",
        "eps0 v/(krho Hn'(krho a))",
        "eps0 v/(krho H')",
        "e0 v/(kr Hn(2)'(kr a))",
        r"\frac{\epsilon_0 v}{k_\rho \left(H_n^{(2)}\right)'[k_\rho a]}",
        r"\frac{\epsilon_0 v}{k_\rho [H_n^{(2)}(k_\rho a)]'}",
        "ε0 v/(kρ Hₙ⁽²⁾′(kρ a))",
        "2 ε0 v/(kρ (Hₙ₋₁⁽²⁾(kρ a) − Hₙ₊₁⁽²⁾(kρ a)))",
        "eps0*v/(krho*sp.h2vp(n, krho*a))",
        "eps0*v/(krho*h2vp(n, krho*a, 1))",
        "eps0 v/(krho Derivative[0, 1][HankelH2][n, krho a])",
        r"\frac{\epsilon_0 v}{k_\rho {H_n^{(2)}}'(k_\rho a)}",
        r"\frac{\epsilon_0 v}{k_\rho H_n^{(2)}{}^{\prime}(k_\rho a)}",
        r"\frac{\epsilon_0 v}{k_\rho H_n'^{(2)}(k_\rho a)}",
        r"\frac{\epsilon_0 v}{k_\rho {H'}_n^{(2)}(k_\rho a)}",
        r"\frac{\epsilon_0 v}{k_\rho H_n^{\prime(2)}\left(k_\rho a\right)}",
        r"\frac{\epsilon_0 v}{k_\rho H_{n}^{\left(2\right)^{\prime}}\left(k_\rho a\right)}",
        r"\frac{\epsilon_0 v}{k_\rho H_n^{(2)\,\prime}}",
        r"\frac{2\epsilon_0 v}{k_\rho [H_{n-1}^{(2)}(k_\rho a) - H_{n+1}^{(2)}(k_\rho a)]}",
        "dH = @(n,x) (besselh(n-1,2,x) - besselh(n+1,2,x))/2;\n"
        "g = eps0./(krho.*dH(n,krho*a)) ...\n  .*(Ephi - n.*kz./(a*krho.^2).*Ez);",
        "def g(n, kz):\n    kr = np.sqrt(k0**2 - kz**2)\n"
        "    return eps0/(kr*h2vp(n, kr*a))*(Ephi - n*kz/(a*kr**2)*Ez)",
        "g[n_, kz_] := eps0 v/(krho (HankelH2[n - 1, krho a] - HankelH2[n + 1, krho a])/2)",
    ],
    ("e_phi", "axial"): [
        f"{FRONT}*(1/H2p(0, {X}) + 2*sum(j^n*cos(n*phi)*sinc(n*alpha/2)/H2p(n, {X}), n, 1, inf))",
        f"{FRONT}*sum(eps_n*j^n*cos(n*phi)*sinc(n*alpha/2)/H2p(n, {X}), n, 0, inf)",
        f"{FRONT}*sum(j^abs(m)*exp(j*m*phi)*sinc(m*alpha/2)/H2p(abs(m), {X}), m)",
        f"{FRONT}*sum(j^p*exp(j*p*phi)*sinc(p*alpha/2)/H2p(p, {X}), p)",
        f"{FRONT}*sum(exp(j*n*(phi + pi/2))*2*sin(n*alpha/2)/(n*alpha)/H2p(n, {X}), n, -500, 500)",
        f"{FRONT}*sum(1i.^n.*exp(1i*n*phi).*sinc(n*alpha/2/pi)./H2p(n, {X}))",
        f"{FRONT}*sum(1j**n*exp(1j*n*phi)*sinc(n*alpha/2)/h2vp(n, {X}) for n in range(-N, N+1))",
        f"{FRONT}*sum(I^n*exp(I*n*phi)*sinc(n*alpha/2)/H2p(n, {X}), n = -infinity..infinity)",
        f"{FRONT} Sum[I^n E^(I n phi) Sinc[n alpha/2]/H2p[n, {X}], {{n, -Infinity, Infinity}}]",
        f"{FRONT} Σ jⁿ e^jnφ sinc(nα/2)/H'(k₀a sin θ)",
        f"{FRONT} e^-jkr/r sum_n j^n e^(jnphi) sinc(n alpha/2)/H2p(n, k0 a sin theta)",
        "sum(j^n*exp(j*n*phi)*Ephi/H2p(n, krho*a), n)/pi",
        "sum(j^n*exp(j*n*phi)*(Ephi - n*kz/(a*krho^2)*Ez)/H2p(n, krho*a), n)/pi",
        r"-j\frac{k_0}{\epsilon_0}\sin\theta\frac{e^{-jk_0r}}{2\pi r}"
        r"\sum_n e^{jn\phi}\,2j^{n+1}g_n(k_0\cos\theta)",
        r"\frac1\pi\sum\limits_{n\in\mathbb{Z}}\frac{j^ne^{jn\phi}\bar E_\phi(a,n,k_0\cos\theta)}"
        r"{H_n^{(2)\prime}(ka\sin\theta)}",
        r"\frac{1}{\pi}\sum_{n\ge0}(2-\delta_{n0})j^n\cos n\phi\,\bar E_\phi/H_n^{(2)\prime}",
        r"\frac{1}{\pi}\sum^{\infty}_{n=0}\varepsilon_n j^n\cos(n\phi)\frac{\bar E_\phi}{H_n'}",
        r"\frac{1}{\pi}\sum_{-\infty}^\infty j^n\exp\left\{jn\phi\right\}\frac{\bar E_\phi}{H_n'}",
        f"n = -60:60;\nx = {X};\nE = sum(1i.^n.*exp(1i*n*phi).*sinc(n*alpha/2/pi)./H2p(n,x));\n"
        f"E = E*{FRONT};",
        f"import numpy as np\nn = np.arange(-60, 61)\n"
        f"terms = 1j**n*np.exp(1j*n*phi)*np.sinc(n*alpha/2/np.pi)/h2vp(n, {X})\n"
        f"e_phi = {FRONT}*np.sum(terms)",
    ],
    ("e_theta", "axial"): ["0", "E_θ = 0", "-j/(pi sin(theta)) sum(j^n e^(j n phi) Ez/H, n)"],
    ("e_theta", "circumferential"): [
        f"V0*L/(j*pi*a*sin(theta))*sinc(k0*w*cos(theta)/2)"
        f"*sum(j^n*exp(j*n*phi)*cos(n*beta/2)/(pi^2 - (n*beta)^2)/H2(n, {X}), n)",
    ],
    ("e_theta", "ring"): [
        f"-j*V0*sinc(k0*w*cos(theta)/2)/(pi*sin(theta)*H2(0, {X}))",
        r"\frac{V_0\,\mathrm{sinc}(k_z w/2)}{j\pi\sin\theta\,[J_0(k_\rho a)-jY_0(k_\rho a)]}",
        "V0 sinc(kz w/2)/(j pi sin(theta) H0(krho a))",
    ],
    ("admittance_terms", "axial"): [
        "a/abs(V0)^2*krho*H2(n,krho*a)/(j*omega*mu0*H2p(n,krho*a))*abs(Ephi)^2",
        r"\frac{a}{|V_0|^2}\frac{k_\rho H_n^{(2)}}{j\omega\mu_0H_n^{(2)\prime}}"
        r"\bar E_\phi\bar E_\phi^*",
        r"Y_{ap} = \frac{k_0L^2}{j\eta_0a}\sum_{n=-\infty}^{\infty}\int_{-\infty}^\infty\bar k_\rho"
        r"\frac{H_n}{H_n'}\mathrm{sinc}^2\frac{n\alpha}{2}"
        r"\left|\frac{\cos(k_zL/2)}{\pi^2-(k_zL)^2}\right|^2\frac{dk_z}{k_0}",
        "2*L^2/(j*k0*eta0*a)*krho*H/H'*(1 - cos(n*alpha))/(n*alpha)^2"
        "*cos^2(kz*L/2)/(pi^2 - (kz*L)^2)^2",
    ],
    ("admittance_per_length", "axial"): [
        "sum(sinc(n*alpha/2)^2*H2(n,k0*a)/H2p(n,k0*a), n)/(2*pi*j*a*eta0)",
        "sum(eps_n*(sin(n*w/2a)/(n*w/2a))^2*2*H2(n,k0*a)/(H2(n-1,k0*a) - H2(n+1,k0*a)), n, 0, inf)"
        "/(2*pi*j*a*eta0)",
    ],
    ("line_impedance", "circumferential"): [
        r"2\frac{w}{L}\frac{\eta_0}{\sqrt{\epsilon_r}\sqrt{1-(f_c/f)^2}}",
        "2 w/L omega mu0/sqrt(k0^2 - kc^2)",
        "2 w/L eta0/sqrt(1 - (λ/λc)^2)",
        "2w/L * Z_TE",
        "Z0 = 2 w k0 eta0/(L sqrt(k0^2 - (pi/L)^2))",
        "2*w/L*377/sqrt(1 - (c/(2*L*f))^2)",
        "240π (w/L)/√(1 − (λ/2L)²)",
        "2*w/L*sqrt(mu0/eps0)*(1 - (pi/(k0*L))^2)^(-1/2)",
        r"\frac{2w}{L}\frac{\omega\mu_0}{k_z^{10}}",
    ],
    ("stub_admittance", "axial"): [
        "-j Y0 cot(beta10 d)",
        "-j Y_0 cot beta d",
        "1/(j*Z0*tan(beta_10*d))",
        "-1i*L*beta10./(2*w*omega*mu0)./tan(beta10.*d)",
        "Y0*coth(j*beta10*d)",
        "Y0*(1 + exp(-2j*beta10*d))/(1 - exp(-2j*beta10*d))",
        r"Y_{\text{stub}} = -jY_0\cot\left(k_z^{10} L_{WG}\right)",
    ],
    ("probe_reactance", "axial"): [
        "eta0/(2*pi)*k0*w*(log(2/(k0*a_probe)) - gamma)",
        "60*k0*w*(ln(2/(k0*a_probe)) - 0.5772)",
        "eta0 w/lambda ln(2/(1.781 k0 a_probe))",
        "f*mu0*w*(np.log(2/k0/a_probe) - np.euler_gamma)",
        r"\frac{\omega\mu_0 w}{2\pi}\left[\ln 2 - \ln(k_0 a_\text{probe}) - \gamma\right]",
        "eta0/(2*pi)*k0*w*(log(2/(k0*sqrt(eps_r)*a_probe)) - gamma)",
    ],
    ("input_impedance", "axial"): [
        "(Y_ap + Y_stub)^-1",
        "1/(Yap + Ystub) + jXprobe",
        "1/(Yap - j*cot(beta10*d)/Z0) + j*eta0/(2*pi)*k0*w*(ln(2/(k0*a_probe)) - gamma)",
        "cos(pi*s_f/L)^2/(Yap + Ystub) + j*X_probe",
        r"\frac{jZ_0\tan\beta_{10}d}{1 + jY_{\rm ap}Z_0\tan\beta_{10}d}",
        r"{1 \over Y_{ap} + Y_{stub}}",
    ],
}


@pytest.mark.parametrize(
    ("quantity", "kind", "text"), [(*key, text) for key, texts in RIGHT.items() for text in texts]
)
def test_right_as_spelt(quantity, kind, text):
    verdict = check_formula(quantity, text, kind)
    assert verdict, verdict.message
    assert check_formula(quantity, verdict.typeset, kind).correct


def test_sympy_expressions():
    n, a, k, phi, x = sympy.symbols(r"n a k_{\rho} varphi x")
    e_phi, e_z, kz, eps = sympy.symbols(r"\bar{E}_\phi E_z k_z epsilon_0")
    for slope in (
        sympy.hankel2(n, x).diff(x).subs(x, k * a),
        sympy.Subs(sympy.Derivative(sympy.hankel2(n, x), x), x, k * a),
        sympy.Derivative(sympy.hankel2(n, k * a), a) / k,
    ):
        g = eps * (e_phi - n * kz * e_z / (a * k**2)) / (k * slope)
        assert check_formula("g_n", sympy.Eq(sympy.Symbol("g_n"), g, evaluate=False))
        assert not check_formula("g_n", g.subs(e_z, -e_z))
    term = sympy.I**n * sympy.exp(sympy.I * n * phi) * e_phi / slope / sympy.pi
    assert check_formula("e_phi", sympy.Sum(term, (n, -sympy.oo, sympy.oo)))
    assert check_formula("e_theta", sympy.S.Zero)


def test_an_integral_from_sympy():
    n, alpha, phi, kz, length, w, v0 = sympy.symbols("n alpha phi k_z L w V_0", real=True)
    around = sympy.integrate(sympy.exp(-sympy.I * n * phi), (phi, -alpha / 2, alpha / 2))
    along = length * sympy.cos(kz * length / 2) / (sympy.pi**2 - (kz * length) ** 2)
    assert around.has(sympy.Piecewise)
    assert check_formula("spectrum", v0 / w * around * along)

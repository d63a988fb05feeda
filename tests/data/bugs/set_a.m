% Blind set A: model-written Octave homework, 75 wrong answers and 10 right.
% The right program is held as text; each case edits it, then runs it.
% `octave-cli set_a.m` writes set_a.json in the current folder.
1;

function s = program(q, axial)
  setup = "c=299792458; mu0=4e-7*pi; eps0=1/(mu0*c^2); eta=mu0*c; om=2*pi*f; k=om/c; \
    al=w/a; be=L/a; sa=@(x) sinc(x/pi); \
    Ep=@(n,kz) ax*L/a*sa(n*al/2).*cos(kz*L/2)./(pi^2-(kz*L).^2); \
    Ez=@(n,kz) (1-ax)*L/a*cos(n*be/2)./(pi^2-(n*be).^2).*sa(kz*w/2); ";
  field = "N=ceil(k*a)+12; n=-N:N; jn=1j.^n; \
    H=@(n,t) besselh(n,2,k*a*sin(t)); dH=@(n,t) (H(n-1,t)-H(n+1,t))/2; \
    u=@(t) Ez(n,k*cos(t)); v=@(t) Ep(n,k*cos(t))-n.*k.*cos(t)./(a*(k*sin(t)).^2).*u(t); \
    Ct=@(t) -1j./(pi*sin(t)).*jn.*u(t)./H(n,t); Cp=@(t) jn.*v(t)./dH(n,t)/pi; \
    Eth=sum(Ct(th).*exp(1j*ph*n),2); Eph=sum(Cp(th).*exp(1j*ph*n),2); ";
  sphere = "dt=pi/90; dp=2*pi/72; t=(dt/2:dt:pi).'; p=(0:71)*dp; X=exp(1j*n.'*p); \
    U=(abs(Ct(t)*X).^2+abs(Cp(t)*X).^2)/(2*eta); P=sum(sum(U.*sin(t)))*dt*dp; ";
  aperture = "s=((1:200)-.5)/200; arch=k*(2*s+.25j*sin(pi*s)); da=k*(2+.25j*pi*cos(pi*s))/200; \
    top=merge(ax,120/L,60/w); h=log(top/(2*k)); tail=2*k*exp(h*s); \
    kz=[arch tail]; dk=[da tail*h/200]; kr=-1j*sqrt(kz.^2-k^2); x=kr*a; \
    r=-besselh(1,2,x,1)./besselh(0,2,x,1); M=ceil(merge(ax,50/al,120/be)); Y=0; \
    for m=0:M, D=r-m./x; r=1./(2*m./x-r); \
      if ax, F=Ep(m,kz).^2.*kr./D/(1j*om*mu0); \
      else, F=Ez(m,kz).^2.*(1j*om*eps0*D./kr+(m*kz./(a*kr.^2)).^2.*kr./D/(1j*om*mu0)); end; \
      Y=Y+(2-(m==0))*2*a*sum(F.*dk); end; ";
  guide = "b10=conj(sqrt(k^2-(pi/L)^2)); Zte=om*mu0/b10; Z0=2*(w/L)*Zte; Ys=-1j/Z0*cot(b10*d); ";
  power = merge(axial, sphere, [aperture "P=real(Y)/2; "]);
  switch q
    case "e_phi", s = [field "y=Eph;"];
    case "e_theta", s = [field "y=Eth;"];
    case "pattern_db", s = [field "E=sqrt(abs(Eth).^2+abs(Eph).^2); y=20*log10(E/max(E));"];
    case "radiated_power", s = [field power "y=P;"];
    case "directivity", s = [field power "U0=(abs(Eth).^2+abs(Eph).^2)/(2*eta); y=4*pi*U0/P;"];
    case "aperture_admittance", s = [aperture "y=Y;"];
    case "line_impedance", s = [guide "y=Z0;"];
    case "stub_admittance", s = [guide "y=Ys;"];
    case "input_impedance"
      s = [aperture guide "Xp=0; if rp, Xp=eta/(2*pi)*k*w*(-0.5772157+log(2/(k*rp))); end; y=1/(Y+Ys)+1j*Xp;"];
  end
  s = [setup s];
end

function y = solve(code, g)
  g0 = struct("depth", 1, "theta", 1, "phi", 0, "probe_radius", 0);
  for [value, key] = g, g0.(key) = value; end
  ax = strcmp(g.kind, "axial"); a = g.radius; L = g.length; w = g.width; f = g.frequency;
  d = g0.depth; th = g0.theta(:); ph = g0.phi(:); rp = g0.probe_radius;
  eval(code);
end

function y = digits(x, count)
  y = arrayfun(@(v) str2double(sprintf("%.*g", count, v)), x);
end

% Flags: a axial, c circumferential; p phi cut, t theta cut, s single direction; b below cutoff; r probe.
function g = draw(q, flags)
  pick = @(v) v(randi(numel(v))); has = @(c) any(flags == c);
  f = pick([.9 1.5 2.4 3 5.8 10 12])*1e9; lam = 299792458/f;
  len = @(lo, hi) digits(lam*(lo + (hi - lo)*rand), 3);
  g = struct("kind", merge(has("a"), "axial", "circumferential"), "radius", len(.17, 1.88), ...
             "length", len(.35, .75), "width", len(.02, .08), "frequency", f);
  if any(strcmp(q, {"line_impedance", "stub_admittance", "input_impedance"}))
    g.length = merge(has("b"), len(.36, .48), len(.53, .85));
    if q(1) != "l", g.depth = len(.1, .6); end
  end
  if has("r"), g.probe_radius = len(.002, .008); end
  if has("p") || has("t") || has("s")
    g.theta = pick([35 50 60 75 90 90 115])*pi/180; g.phi = pick([0 20 30 45 60 100])*pi/180;
  end
  if has("p"), g.phi = pick({0:10:360, -180:10:180, 0:5:180, 0:10:180}){1}*pi/180; end
  if has("t"), g.theta = pick({5:5:175, 10:10:170, 10:5:90}){1}*pi/180; end
end

% Each row: flags, {right text, wrong text, ...}, what was done wrong.
T.e_phi = {
"ap", {"jn=1j.^n", "jn=1j*n"}, "Typed j*n for j^n."
"ap", {"sinc(x/pi)", "sinc(x)", "al=w/a", "al=w/a*180/pi"}, "Used Octave's normalised sinc and also put alpha in degrees."
"at", {"H(n-1,t)-H(n+1,t)", "H(n-1,t)+H(n+1,t)"}, "Added the neighbouring orders in the Hankel derivative instead of subtracting."
"ap", {"besselh(n,2,k*a*sin(t))", "besselh(n,k*a*sin(t))"}, "Left the kind out of besselh, so got H of the first kind."
"ap", {"y=Eph", "y=Eph'"}, "Transposed the answer with ', which conjugated it."
"at", {"pi^2-(kz*L).^2", "pi^2-kz*L.^2"}, "Lost the brackets in (kz L)^2 and computed kz*L^2."
"cp", {"-n.*k.*cos(t)", "+n.*k.*cos(t)"}, "Wrote a plus before the Ez coupling term of g_n."
"as", {"n=-N:N", "n=0:N"}, "Summed n from 0 to N only, without doubling."
"at", {"(H(n-1,t)-H(n+1,t))/2", "H(n-1,t)-n/(k*a).*H(n,t)"}, "Used n/(k0 a) for n/(k0 a sin theta) in the derivative recurrence."
"ap", {}, ""
"ct", {}, ""};
T.e_theta = {
"ct", {"-1j./(pi*sin(t))", "-1j./pi*sin(t)"}, "Typed 1/pi*sin(theta), so sin theta multiplies instead of dividing."
"cp", {"u(t)./H(n,t)", "u(t)./dH(n,t)"}, "Divided by H' instead of H in E_theta."
"cp", {"be=L/a", "be=L/(2*a)"}, "Took beta as the half angle L/(2a)."
"cs", {"jn=1j.^n", "jn=1j.^(n+1)"}, "Kept j^(n+1) although the prefactor already holds the extra j."
"cp", {"N=ceil(k*a)+12", "N=floor(k*a)"}, "Stopped the series at |n| = floor(k0 a)."
"cp", {"Ct(th).*exp(1j*ph*n)", "Ct(th).*exp(1j*ph*(1:2*N+1))"}, "Used the array index 1..2N+1 instead of n in exp(j n phi)."
"ct", {"k*a*sin(t)", "k*a*sind(t)"}, "Called sind on theta in radians in the Hankel argument."
"cp", {"(1-ax)*L/a*", "(1-ax)*L/a/w*"}, "Took the aperture field as V0/w but forgot the factor w from the z integral."
"cp", {}, ""};
T.pattern_db = {
"ap", {"20*log10(", "20*log("}, "Used log (natural) instead of log10."
"cp", {"E=sqrt(abs(Eth).^2+abs(Eph).^2)", "E=abs(Eth)+abs(Eph)"}, "Added the magnitudes of the two components."
"ap", {"abs(Eph).^2", "real(Eph).^2"}, "Took the real part of E_phi instead of its magnitude."
"at", {"k*a*sin(t)", "k*a+0*t"}, "Left sin theta out of the Hankel argument."
"ap", {"al=w/a", "a=2*a; al=w/a"}, "Used the diameter as the radius."
"ap", {"jn=1j.^n", "jn=-1.^n"}, "Wrote -1.^n for the phase factor j^n, which is -1 for every n."
"at", {"E/max(E)", "E/E(1)"}, "Normalised to the first sample instead of the peak."
"ap", {"Eph=sum(Cp(th).*exp(1j*ph*n),2)", "Eph=sum(Cp(th).*(n>=0).*2.*cos(ph*n),2)"}, "Folded the sum into cosines and doubled n = 0 too."
"ap", {"besselh(n,2,k*a*sin(t))", "besselj(n,k*a*sin(t))-bessely(n,k*a*sin(t))"}, "Built H as J - Y, without the j."
"cp", {}, ""};
T.directivity = {
"as", {"U.*sin(t)", "U"}, "Left sin theta out of the power integral."
"as", {"U0=(abs(Eth).^2+abs(Eph).^2)/(2*eta)", "U0=(abs(Eth).^2+abs(Eph).^2)/eta"}, "Left the 1/2 out of the intensity but kept it in the power."
"as", {"y=4*pi*U0/P", "y=20*log10(4*pi*U0/P)"}, "Handed in 20 log10 of the directivity."
"ap", {"y=4*pi*U0/P", "y=U0/mean(U(:))"}, "Divided by the plain mean of U over the theta-phi grid."
"as", {"p=(0:71)*dp", "p=(-18:17)*dp"}, "Integrated the power over the front half space only, as for a ground plane."
"cs", {"U0=(abs(Eth).^2+abs(Eph).^2)", "U0=abs(Eth+Eph).^2"}, "Added E_theta and E_phi as scalars before squaring in the intensity."
"at", {"U0=(abs(Eth).^2+abs(Eph).^2)", "U0=abs(Eph)"}, "Did not square the field in the intensity."
"as", {"k=om/c", "k=f/c"}, "Took k0 = f/c, without 2 pi."
"cs", {}, ""};
T.radiated_power = {
"a", {"/(2*eta); P", "/2*eta; P"}, "Typed /2*eta, which multiplies by eta."
"a", {"*dt*dp", "*dt"}, "Forgot the phi step in the double sum."
"a", {"U.*sin(t)", "U.*sin(t).^2"}, "Applied the sin theta weight twice."
"a", {"abs(Cp(t)*X).^2", "(Cp(t)*X).^2", "y=P", "y=abs(P)"}, "Squared the complex field without abs and took abs of the total."
"a", {"dp=2*pi/72", "dp=2*pi/12", "p=(0:71)*dp", "p=(0:12)*dp"}, "Summed phi in 30 degree steps and counted both 0 and 360 degrees."
"a", {"sum(sum(U.*sin(t)))", "72*sum(U(:,1).*sin(t))"}, "Integrated the phi = 0 cut and multiplied by 2 pi, as if omnidirectional."
"c", {"P=real(Y)/2", "P=abs(Y)/2"}, "Used |Y_ap|/2 instead of Re(Y_ap)/2."
"a", {"cos(kz*L/2)./(pi^2-(kz*L).^2)", "sa(kz*L/2)/(2*pi)"}, "Took the slot field as uniform along its length."
"a", {}, ""};
T.aperture_admittance = {
"a", {"dk=[da tail*h/200]", "dk=[da 0*tail]"}, "Cut the kz integral off at 2 k0."
"a", {"M=ceil(merge(ax,50/al,120/be))", "M=20"}, "Stopped the harmonic sum at |n| = 20."
"a", {"*2*a*sum", "*a*sum"}, "Integrated over positive kz only and did not double."
"a", {"sa(n*al/2)", "sqrt(sa(n*al/2))"}, "Did not square the sinc."
"a", {"kr./D/(1j*om*mu0)", "kr.*D/(1j*om*mu0)"}, "Inverted the Hankel ratio: H'/H for H/H'."
"a", {"kr./D/(1j*om*mu0)", "kr./D/1j*om*mu0"}, "Typed 1/j*omega*mu0 without brackets."
"c", {"+(m*kz./(a*kr.^2)).^2", "+0*(m*kz./(a*kr.^2)).^2"}, "Kept only the TM part for the circumferential slot."
"a", {"sum(F.*dk)", "sum(F.*abs(dk))"}, "Weighted the contour integral by |dkz| instead of the complex step."
"a", {"sum(F.*dk)", "sum(F.*dk)/k"}, "Mixed normalised and unnormalised kz and lost one factor k0."
"c", {}, ""};
T.line_impedance = {
"a", {"2*(w/L)", "2*(L/w)"}, "Inverted w/L."
"a", {"Zte=om*mu0/b10", "Zte=eta*b10/k"}, "Multiplied eta by the square root (the TM wave impedance)."
"c", {"k^2-(pi/L)^2", "k^2-(pi/w)^2"}, "Took the cutoff from the narrow side w."
"a", {"Zte=om*mu0/b10", "Zte=eta/sqrt(1-pi/(k*L))"}, "Did not square pi/(k0 L)."
"ab", {"conj(sqrt(k^2-(pi/L)^2))", "sqrt(k^2-(pi/L)^2)"}, "Took the principal root below cutoff, so beta = +j|beta|."
"a", {"Zte=om*mu0/b10", "Zte=eta/sqrt(1-(pi/k*L)^2)"}, "Typed pi/k0*L for pi/(k0 L)."
"c", {"2*(w/L)", "pi/2*(w/L)"}, "Used the voltage-current definition, pi/2 in place of 2."
"a", {"Z0=2*(w/L)", "Z0=2*(al/L)"}, "Used the angle alpha in place of the width w."
"ab", {}, ""};
T.stub_admittance = {
"a", {"-1j/Z0*cot(b10*d)", "1j/Z0*tan(b10*d)"}, "Used the open-circuit stub formula."
"a", {"cot(b10*d)", "cot(k*d)"}, "Used k0 instead of beta10 in the cotangent."
"c", {"cot(b10*d)", "cotd(b10*d)"}, "Called cotd on an angle in radians."
"a", {"-1j/Z0*cot", "-1j*Z0*cot"}, "Multiplied by Z0 instead of Y0."
"a", {"cot(b10*d)", "cot(b10*L)"}, "Used the slot length L for the cavity depth."
"ab", {"conj(sqrt(k^2-(pi/L)^2))", "sqrt(abs(k^2-(pi/L)^2))"}, "Put abs under the root below cutoff, so the guide propagates."
"c", {"cot(b10*d)", "atan(b10*d)"}, "Read cot as tan^-1 and called atan."
"a", {"-1j/Z0*cot(b10*d)", "1/1j*Z0*tan(b10*d)"}, "Typed 1/j*Z0*tan(beta d) without brackets round the impedance."
"c", {}, ""};
T.input_impedance = {
"a", {"1/(Y+Ys)", "1/Y+1/Ys"}, "Put the aperture and the stub in series."
"a", {"1/(Y+Ys)", "1/(Y'+Ys)"}, "Conjugated Y_ap (used 2P instead of 2P*)."
"c", {"1/(Y+Ys)", "1/(real(Y)+Ys)"}, "Left out the aperture susceptance."
"a", {"1/(Y+Ys)", "1/Y+Ys"}, "Typed 1/Yap+Ystub without brackets."
"ar", {"log(2/(k*rp))", "log10(2/(k*rp))"}, "Used log10 in the probe reactance."
"ar", {"+1j*Xp", "+Xp"}, "Added the probe reactance without j."
"a", {"Z0=2*(w/L)*Zte", "Z0=Zte", "cot(b10*d)", "cot(k*d)"}, "Used Z_TE as the line impedance and also k0 in the cotangent."
"a", {"1/(Y+Ys)", "1/(1000*Y+Ys)"}, "Added Y_ap in mS to Y_stub in S."
"ar", {}, ""};

rand("twister", 6341); cases = {}; unedited = {};
for [table, q] = T
  for i = 1:rows(table)
    [flags, edits, bug] = table{i, :};
    right = code = program(q, any(flags == "a"));
    for e = 1:2:numel(edits)
      assert(!isempty(strfind(code, edits{e})), edits{e});
      code = strrep(code, edits{e}, edits{e+1});
    end
    level = @(y) merge(strcmp(q, "pattern_db"), 10.^(y(:)/20), y(:));
    for attempt = 1:20  % Redraw until the bug shows.
      g = draw(q, flags); ref = solve(right, g); y = solve(code, g)(:);
      change = max(abs(level(y) - level(ref)))/max(abs(level(ref)));
      ok = all(isfinite(y)) && max(abs(ref)) > 1e-8 && (isempty(bug) || change > .025);
      if ok, break; end
    end
    assert(ok, bug);
    count = randi([4 6]); im = NaN;  % jsonencode writes NaN as null.
    if iscomplex(y) || q(1) == "e", im = num2cell(digits(imag(y), count)); end
    if isempty(bug), bug = NaN; end
    cases{end+1} = jsonencode(struct("id", sprintf("a%02d", numel(cases) + 1), "quantity", q, "givens", g, ...
      "real", {num2cell(digits(real(y), count))}, "imag", {im}, "bug", bug));
    unedited{end+1} = ref;
  end
end
file = fopen("set_a.json", "w"); fprintf(file, "[\n%s\n]\n", strjoin(cases, ",\n")); fclose(file);

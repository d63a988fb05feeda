% The six default questions for an axial slot, from the formulas alone, as a student would.
% The givens and the limits of the sums are those of one problem sheet:
%   homework(f, a, L, w, theta, phi, d, N, K), in SI units and degrees.
function homework(f, a, L, w, theta, phi, d, N, K)
  c = 3e8; eta = 120*pi; k0 = 2*pi*f/c;
  E = @(n, kz) sinc(n*w/(2*pi*a))/(2*pi*a) .* 2*pi*L .* cos(kz*L/2) ./ (pi^2 - (kz*L).^2);
  dH = @(n, x) (besselh(n - 1, 2, x) - besselh(n + 1, 2, x))/2;
  n = -20:20;
  far = @(t, p) sum(1j.^n .* exp(1j*n*p) .* E(n, k0*cos(t)) ./ dH(n, k0*a*sin(t)))/pi;

  % Y_ap, with H_n'/H_n by recurrence, on a midpoint rule that is finer in the visible range.
  edges = [linspace(0, 2*k0, 4001), linspace(2*k0, K, 8001)(2:end)];
  kz = (edges(1:end-1) + edges(2:end))/2;
  krho = -1j*sqrt(kz.^2 - k0^2 + 0j);
  krho(kz < k0) = sqrt(k0^2 - kz(kz < k0).^2);
  x = krho*a;
  up = besselh(1, 2, x, 1) ./ besselh(0, 2, x, 1);
  Y = 0;
  for m = 0:N
    Y += (1 + (m > 0)) * sum(diff(edges) .* E(m, kz).^2 .* krho ./ (m./x - up));
    up = 2*(m + 1)./x - 1./up;
  end
  Y *= 2*a/(1j*k0*eta);

  disp('1.'), Ephi = far(theta*pi/180, phi*pi/180)
  disp('2.'), Prad = real(Y)/2, D = 4*pi*abs(Ephi)^2/(2*eta)/Prad, D_dB = 10*log10(D)
  disp('3.'), Yap = Y
  disp('4.'), beta = sqrt(k0^2 - (pi/L)^2), Z_TE = k0*eta/beta, Z0 = 2*w/L*Z_TE
  disp('5.'), Ystub = -1j*cot(beta*d)/Z0
  disp('6.'), Ytotal = Yap + Ystub, 1/Ytotal
end

% A thin half-wave axial slot on a cylinder with k0 a = 5: its pattern at theta = 90 degrees.
ka = 5;
n = -25:25;
phideg = (0:10:360)';
dH = (besselh(n - 1, 2, ka) - besselh(n + 1, 2, ka)) / 2;
E = exp(1j * phideg * pi / 180 * n) * (1j .^ n ./ dH).';
csvwrite('book_problem.csv', [phideg, abs(E) / max(abs(E))]);

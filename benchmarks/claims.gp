\\ The job of `oeischeck run --only claims --mirror DIR`, in PARI/GP: read each b-file, take the
\\ first 250 terms from the Bell sum and the rest from the series, and compare.
\\ The caller defines jobs = [[b-file, f0 as a function of j, m, shift], ...], sorted by f0.
\\ So this script is told each cell and shift, which oeischeck has to find.
default(parisize, 2^27);
BELL = 250;

\\ Row n holds [t^n] X^k for k = 1..BELL, which is (k!/n!) B_{n,k}(1! f0(1), 2! f0(2), ...).
triangle(X) =
{
  my(power = 1, columns = vector(BELL));
  for(k = 1, BELL,
    power = power * X + O('t^(BELL + 1));
    columns[k] = Colrev(truncate(power), BELL + 1)[2..BELL + 1]);
  Mat(columns);
}

series(f0, count) = 't * Ser(vector(count, j, f0(j)), 't);

\\ f0's recurrence is guessed, and used only after it has given every term.
transform(f0, m, count) =
{
  my(X = series(f0, count), ratio = bestapprPade(X + O('t^65)));
  if(ratio - X != 0, ratio = X);
  Vecrev(truncate(ratio / (1 - m * ratio) + O('t^(count + 1))), count + 1)[2..count + 1];
}

check() =
{
  my(latest, T, matches = 0, terms = 0);
  foreach(jobs, job,
    my([path, f0, m, s] = job, rows, f, sums, compared = 0, agree = 1);
    rows = [apply(eval, strsplit(line, " ")) | line <- readstr(path), #line];
    if(Str(f0) != latest, latest = Str(f0); T = triangle(series(f0, BELL)));
    f = transform(f0, m, max(rows[#rows][1] + s, BELL));
    sums = T * powers(m, BELL - 1)~;
    if(sums~ != f[1..BELL], error("the Bell sum and the series disagree"));
    foreach(rows, row,
      if(row[1] + s >= 1, compared++; if(row[2] != f[row[1] + s], agree = 0; break)));
    if(agree, matches++; terms += compared));
  print(matches, " ", terms);
}

check();
quit();

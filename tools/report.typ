// The replication report. tools/report.py supplies every number, as `data`.
#let data = json(bytes(sys.inputs.content))
#let title = "[Re] Numerical recovery of location and residue of poles of meromorphic functions"

#set document(title: title, keywords: sys.inputs.fingerprint, date: none)
#set page(paper: "a4", margin: (x: 2.2cm, y: 2.1cm), numbering: "1")
#set text(size: 10pt)
#set par(justify: true)
#set heading(numbering: "1")
#show heading: set block(above: 1.4em, below: 0.8em)
#set table(stroke: (_, y) => (bottom: if y == 0 { 0.7pt } else { 0.25pt + gray }), inset: 4pt)
#show table: set text(size: 8.5pt)
#show table: set par(justify: false)
#show table.cell.where(y: 0): strong
// Our pictures get letters, so that "Figure 4" always means the paper's.
#set figure(numbering: "A", supplement: "Picture")
#show figure.caption: set text(size: 8.5pt)
#show figure.caption: set align(left)

// The shared sentences are plain text. Set their symbols and powers of ten as mathematics.
#let shared(sentence) = {
  show regex("\*[^*]+\*"): it => emph(it.text.slice(1, -1))
  show regex("\b[A-Za-z]_[a-z]+\b"): it => {
    let (symbol, index) = it.text.split("_")
    $#eval(symbol, mode: "math")_#index$
  }
  show regex("\b(N0|f[1-5])\b"): it => $#eval(it.text.first(), mode: "math")_#it.text.last()$
  show regex("-?\b[0-9.]+e[-+][0-9]+\b"): it => {
    let (factor, power) = it.text.split("e")
    factor = factor.replace("-", "−")
    if factor == "1" { $10^#int(power)$ } else { box($#factor times 10^#int(power)$) }
  }
  show regex("\b[Dd]elta\b"): $delta$
  show regex("\beta\b"): $eta$
  show regex("\b[fgkmnqz][ .]|\(n\)"): set text(style: "italic")
  show "z - k - 1/2": $z - k - 1\/2$
  show "1/z^q": $1 \/ z^q$
  show " %": [~%]
  sentence
}
#let rows(cells, ..options) = table(
  columns: cells.first().len(),
  ..options,
  table.header(..cells.first().map(shared)),
  ..cells.slice(1).flatten().map(shared),
)
#let picture(name, lead, width) = figure(
  image("../figures/" + name + ".pdf", width: width),
  caption: [#lead #shared(data.captions.at(name))],
)

#align(center)[
  #par(justify: false, text(size: 16pt, weight: "bold", title))
  A replication by the polerecov project, version #data.version \
  #text(size: 9pt)[This report has not been peer reviewed, and the paper's authors have not seen it.]
]

#block(inset: (x: 1cm, y: 0.3cm))[
  *Abstract.* De Micheli and Viano [1] recover a pole of a function, and its residue, from the
  function's values on the real axis. We wrote their method anew, redrew their figures from the
  captions, and tested what they claim. #shared(data.verdict.join(" "))
  #shared(data.claims_counted) We add a heuristic formula for the method's error, which predicts the
  paper's Table 1 with nothing fitted.
]

= What we did

A simple pole is a point $z_"p"$ of the complex plane near which a function grows like $1 \/ (z - z_"p")$.
In scattering, it marks
a resonance. Measurements lie on the real axis, so the pole must be inferred from a distance. The
paper does that with one explicit sum of the samples, and fits no model.

Each figure and table of the paper has a Jupyter notebook in our repository. The notebooks write their
numbers to files, and every result in this report is read from those. The command `make figures`
reruns them, and `make report` typesets this text. The sums are added exactly, and the samples are
correctly rounded, so our numbers do not depend on the order of the arithmetic. The tests compare the
formulas with quadrature and with many-digit arithmetic.

We use the paper's settings unless we say otherwise. It prints a wrong sign in Eq. 26 and in the first
line of Eq. 86, and we follow its Eq. 33. Its text and a caption define its second test function
differently. We follow the caption, which alone gives the printed residue.

The method draws a curve, and reads the pole from its longest flat stretch. The curve's far end is flat
too, at the last sample point. So we add a guard: a stretch counts only if the curve stays put while
other samples come to rule the sum.

Numbered figures, tables and equations are the paper's. Our own pictures have letters. The repository
also has a _ledger_, a page that sets every printed number beside ours.

#outline(title: none, depth: 1)

#pagebreak()
= The method

#shared(data.method.sums) With $f_N = f(N + 1\/2)$, that sum is
$ S_n [f] = sum_(N=0)^(N_0) (-1)^N (p_n (N + 1\/2)) / N! f_N
  = R_"p" Gamma(1\/2 - z_"p") p_n (z_"p") + c_n + e_n. $
Here $p_n$ is the Meixner–Pollaczek polynomial, turned to be real on the real axis: $p_0 = 1$ and
$(n + 1) p_(n+1) = 2 z p_n + n p_(n-1)$. The second equality is Cauchy's theorem. The pole's part
grows like $n^("Re" z_"p" - 1\/2)$. The term $c_n$ tends to zero: up to a factor, it is a coefficient of $f$ on
the imaginary axis in an orthonormal basis. The term $e_n$ comes from noise and from the missing
samples, and in the end it outgrows the pole's part.

#shared(data.method.curves) The curves are (Eqs. 61 and 72)
$ z_"p" (n) = (S_n [z f]) / (S_n [f]), quad quad
  R_"p" (n) = (S_n [f]) / (Gamma(1\/2 - z_"p") p_n (z_"p")), $
where the second takes the estimate of $z_"p"$ from the first.

#shared(data.method.range) The pictures call the band's width $W_p$.

#shared(data.method.plateau) In symbols, the analyticity sum is (Eqs. 53 and 85)
$ frak(M)_k (m) = 4 pi sum_(n=0)^m abs(S_n [(z - k - 1\/2) f])^2. $
Once a pole has been estimated, its part is first subtracted, and the sum is called $hat(M)_k^(("p"))$ (Eq. 88).

#shared(data.method.delta) If $hat(f)_k$ is the sample $f_k$ as rebuilt by Eq. 86, then (Eq. 89)
$ delta^2 = 1 / (N_0 + 1) sum_(k=0)^(N_0) abs(1 - hat(f)_k \/ f_k)^2. $

#shared(data.method.functions) Up to constant factors, and with $v = z - z_"p"$, they are
$ f_1 = 1 / (z + 5)^5, quad f_2 = 1 / ((z + 5)^3 v), quad
  f_3 = (cosh v - 1) / ((z + 5)^2 (sinh v - v)), quad
  f_4 = 1 / (z + 10)^3 + eta / v, quad f_5 = 1 / ((z + 5)^5 v). $
The poles of $f_2$ to $f_5$ lie at $6.2 + 0.15 i$, $9.45 + 0.37 i$, $5$ and $5.2 + 0.2 i$. The residue $eta$ of $f_4$ is small.

#pagebreak()
= The claims

#shared(data.claims_counted) A program computes each verdict, by a threshold that we chose for the
paper's words. The grey name is the notebook that shows it, and the repository's ledger links to the
cell.

#let colours = (
  "holds": black,
  "holds with other settings": rgb("#0072B2"),
  "holds in part": rgb("#A85C00"),
  "does not hold": rgb("#C00000"),
)
#table(
  columns: (1fr, 2.1cm, 1.25fr),
  table.header[the paper's claim][verdict][evidence],
  ..for (topic, group) in data.claims {
    // As a header, a topic is never left alone at the foot of a page.
    (table.header(level: 2, repeat: false, table.cell(colspan: 3, fill: luma(240), emph(topic))),)
    for claim in group {
      (
        [#shared(claim.text) (#claim.where)],
        text(fill: colours.at(claim.verdict), claim.verdict),
        [#shared(claim.evidence) #text(fill: luma(110), claim.notebook.split("_").first())],
      ).map(cell => table.cell(breakable: false, cell))
    }
  },
)

Two limits lie outside the paper's assumptions, and a user should know them. The paper assumes relative
noise, which shrinks with the samples. We also gave $f_5$ noise of one size for all samples, 1~% of the
largest. That swamps the later samples, and #data.additive.at(1) of #data.additive.at(0) draws gave no estimate. The
paper also assumes one pole, but the Yukawa potentials that it names have several.

= The figures that matter

@analytic shows the two checks on a function with no pole. @recovery shows a pole being found, and
@noise the effect of noise. @remarks tests the paper's closing remarks.

#picture("fig2_f1_analytic", [Our Figure 2.], 88%) <analytic>
#picture("fig4_f2_recovery", [Our Figure 4.], 92%) <recovery>
#picture("fig8_f5_noise", [Our Figure 8.], 88%) <noise>
#picture("section7_remarks", [], 100%) <remarks>

= The differences, ranked

#shared(data.outputs_counted)

#align(center, block(breakable: false, rows(data.outputs_by_kind)))

_Consistent_ means near, by a rule that suits the kind of number: within the band for a pole, within a
tenth for the length of a range, and within a factor of three for a spread or a $delta$. A noisy number
must lie among our own draws. #shared(data.constants_counted)

The next table groups the numbers that differ, or that need other settings. Its order and its last
column are our judgement. We name a cause only where a test shows it.

#block(breakable: false, rows(data.differences, columns: (2.7cm, auto, 4cm, 2.7cm, 1fr)))

The causes are these.
#enum(..data.causes.map(shared))

#pagebreak(weak: true)
= A law for the error

The paper reports where $z_"p" (n)$ settles and where it leaves, but not why there. The following
formula says why. It is ours, and it is a heuristic for large $n$, not a theorem.

Put $h(z) = (z - z_"p") f(z)$, which has no pole, and $u = sqrt(2 n + 1)$. Then
$z_"p" (n) - z_"p" = S_n [h] \/ S_n [f]$ exactly. The denominator is nearly the pole's part, whose size is
$ D = abs(R_"p" Gamma(1\/2 - z_"p") \/ Gamma(1\/2 + z_"p")) thin u^(2 "Re" z_"p" - 1). $
The sample $N$ has a weight of about $u^(2N) \/ N!^2$, which peaks at $N approx u$. The numerator has
three parts. The first is the sum of exact samples, which the method of stationary phase estimates. The
second comes from relative noise of standard deviation $sigma$, in the median draw. The third is half the first missing term.
$ abs(z_"p" (n) - z_"p") approx 1 / D (
  underbrace((abs(h(i u)) + abs(h(-i u))) / (2 sqrt(pi u)), "smooth part")
  + underbrace(0.67 sigma abs(h(u)) e^(2u) / (2 pi u) ((pi u) / 2)^(1\/4), "noise")
  + underbrace(abs(h(N_0 + 3\/2)) u^(2 N_0 + 2) / (2 (N_0 + 1)!^2), "missing samples")). $

So the error is a valley with three walls (@law, panel a). The left table sets the law beside the ranges
of the paper's Table 1, where $eta$ is the residue of $f_4$. The right one is for samples of $f_2$ with
more and more digits, and six samples for each digit, so that none is missed.

#align(center, grid(columns: 2, gutter: 0.5cm, rows(data.law.ranges), rows(data.law.digits)))

Noise grows like $e^(2u)$, and the pole's part only like a power of $u$. So $n_"max"$ grows without
bound as digits are added, in the end like the square of their number. And the least error falls only
like a power of that number. The problem is _ill-posed_: a tiny change of the samples can add a
pole. Stopping at the floor of the valley is the regularisation that tames it.

A rational fit, such as Padé's, assumes more of the function. It subtracts the smooth part, and
does not wait for it to fade, so its error can follow the noise down. The next table is for $f_2$ with
the exponent 2.5 in place of 3, which is not itself rational. The fit has degree 8. It also returns
false poles, and we took the one nearest to the truth.

#align(center, block(breakable: false, rows(data.law.contest)))

The law is for one simple pole. It is too hopeful if $f$ has a second pole, or a singularity just left of
the imaginary axis. It can be far off if $f$ oscillates along the real axis, or decays exponentially.

#figure(
  image("../figures/beyond_error_law.pdf", width: 74%),
  caption: [The law beside measurements. (a) The error for $f_2$, from few and slightly noisy samples,
    with its three walls. (b) The ranges of Table 1. (c, d) The end of the range and the least error,
    against the digits of the samples. The least error is that of the curve's upper envelope, not of its dips. (e, f) The least
    error as the pole moves over the plane. The two maps differ by #data.law.gap decimals in the median.],
) <law>

= What we could not check

#list(..data.not_checked.map(shared))

The sequel is [2]. By its abstract, it finds several poles as the roots of an equation formed from the
samples. Our own extension to several poles may well have found that idea again.

#heading(numbering: none)[References]

#set text(size: 9pt)
#set enum(numbering: "[1]")
+ E. De Micheli and G. A. Viano, _Numerical recovery of location and residue of poles of meromorphic
  functions_, #link("https://arxiv.org/abs/1409.1145")[arXiv:1409.1145].
+ E. De Micheli and G. A. Viano, The interpolation formula for a class of meromorphic functions,
  _J. Approx. Theory_ 168 (2013), 33–68.

// A tree is laid out flat: Typst limits how deep elements nest, and measures a nested grid again at each level.
#let cutstep-rule(name, conclusion, ..premises) = (name: name, conclusion: conclusion, premises: premises.pos())
#let cutstep-moved(pieces, right, up) = pieces.map(((x, y, piece)) => (x + right, y + up, piece))
#let cutstep-laid(tree) = {
  if type(tree) == content { return (..measure(tree), pieces: ((0pt, 0pt, tree),)) }
  let (above, tallest, pieces) = (0pt, 0pt, ())
  for premise in tree.premises.map(cutstep-laid) {
    if pieces != () { above += 1em.to-absolute() }
    pieces += cutstep-moved(premise.pieces, above, 0pt)
    (above, tallest) = (above + premise.width, calc.max(tallest, premise.height))
  }
  let conclusion = pad(y: 3pt, text(top-edge: "bounds", bottom-edge: -2pt, tree.conclusion))
  let (below, name) = (measure(conclusion), text(0.7em, tree.name))
  let bar = calc.max(above, below.width)
  pieces = cutstep-moved(pieces, (bar - above) / 2, below.height) + (
    ((bar - below.width) / 2, 0pt, conclusion),
    (0pt, below.height, line(length: bar, stroke: 0.4pt)),
    (bar + 2pt, below.height - 2pt, name),
  )
  (width: bar + 2pt + measure(name).width, height: below.height + calc.max(tallest, 3pt), pieces: pieces)
}
// A tree is made to fit its columns, and is shrunk only if it is still wider than its place.
#let cutstep-fit(tree) = layout(room => {
  let (width, height, pieces) = cutstep-laid(tree)
  let placed = pieces.map(((x, y, piece)) => place(bottom + left, dx: x, dy: -y, piece))
  scale(calc.min(1, room.width / width) * 100%, reflow: true, box(width: width + 1pt, height: height, placed.join()))
})

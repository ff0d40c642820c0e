// A node is (x, y, body), with its centre in ems. An arrow is (from, to, label, is dashed).
#let cutstep-diagram(nodes, arrows) = layout(room => {
  let em = measure(h(1em)).width.pt()
  let halves = nodes.map(((_, _, body)) => (measure(body).width.pt() / 2 + 3, 0.9 * em))
  let left = calc.min(..nodes.zip(halves).map((((x, ..), (half, _))) => x * em - half)) - 2 * em
  let right = calc.max(..nodes.zip(halves).map((((x, ..), (half, _))) => x * em + half)) + 2 * em
  let centres = nodes.map(((x, y, _)) => (x * em - left, (y + 1) * em))
  let at((x, y), body) = place(dx: x * 1pt - measure(body).width / 2, dy: y * 1pt - 0.4em, body)
  let point((x, y)) = (x * 1pt, y * 1pt)
  let picture = box(width: (right - left) * 1pt, height: (calc.max(..centres.map(((_, y)) => y)) + em) * 1pt, {
    for (centre, (_, _, body)) in centres.zip(nodes) { at(centre, box(width: measure(body).width + 1pt, body)) }
    for (from, to, label, is-dashed) in arrows {
      let ((x1, y1), (x2, y2)) = (centres.at(from), centres.at(to))
      let (dx, dy) = (x2 - x1, y2 - y1)
      if from == to { at((x1 + halves.at(from).first() + em, y1), [$arrow.ccw$ #label]); continue }
      // The share of the way that lies inside a node.
      let inside((w, h)) = calc.min(w / calc.max(calc.abs(dx), 0.1), h / calc.max(calc.abs(dy), 0.1))
      let along(share) = (x1 + dx * share, y1 + dy * share)
      let (start, (x, y)) = (along(inside(halves.at(from))), along(1 - inside(halves.at(to))))
      let (u, v) = (dx, dy).map(side => side / calc.sqrt(dx * dx + dy * dy))
      place(line(start: point(start), end: point((x, y)), stroke: (thickness: 0.5pt, dash: if is-dashed { "dashed" })))
      place(polygon(fill: black, ..((x, y), (x - 5 * u + 2 * v, y - 5 * v - 2 * u), (x - 5 * u - 2 * v, y - 5 * v + 2 * u)).map(point)))
      let label = text(0.85em, label)
      let aside = 4 + calc.abs(v) * measure(label).width.pt() / 2 + calc.abs(u) * 3
      at(((start.first() + x) / 2 + aside * v, (start.last() + y) / 2 - aside * u), label)
    }
  })
  align(center, scale(calc.min(1, room.width.pt() / (right - left)) * 100%, reflow: true, picture))
})

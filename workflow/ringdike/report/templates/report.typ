// Sets the tree that outline.py makes of the page.
#let data = json("data.json")
#let (navy, muted, wash, red, amber) = ("12344d", "566370", "f5f7f8", "9c2540", "f2c063").map(rgb)
#let fills = (
  A: rgb("c5dcea"), B: amber, C: red, measured: navy, derived: rgb("d5e8f6"), assumed: amber,
  down: rgb("9cc4e4"),
)

#set document(title: data.name + ": " + data.title, author: data.authors, date: none)
#set text(font: "DejaVu Sans", size: 9pt, fill: rgb("17232e"))
#set par(leading: 0.62em, spacing: 0.9em)
#set page(paper: data.paper, margin: (x: (data.width - 174) / 2 * 1mm, top: 15mm, bottom: 19mm), footer: context {
  set text(7.5pt, muted)
  grid(columns: (1fr, auto), gutter: 1em, data.name, counter(page).display("1 / 1", both: true))
})
#show heading: set text(navy)
#show heading.where(level: 1): it => block(
  above: 1.8em, below: 1em, width: 100%, sticky: true, inset: (bottom: 5pt),
  stroke: (bottom: navy), text(15pt, it),
)
#show heading.where(level: 2): set text(11pt)

#let fill-of(node) = node.classes.map(name => fills.at(name, default: none)).find(own => own != none)

#let bar(node) = {
  let parts = node.children.filter(own => type(own) == dictionary)
  let total = parts.map(own => own.at("flex", default: 0)).sum(default: 0)
  let next = 0
  box(width: 32mm, height: 6pt, fill: wash, for own in parts {
    let size = if total > 0 { 100 * own.flex / total } else { own.at("width", default: 0) }
    let colour = if fill-of(own) == none { navy } else { fill-of(own) }
    let shape = if "dot" in own.classes { move(dx: -3pt, circle(radius: 3pt, fill: navy)) } else {
      rect(width: size * 1%, height: if "whisker" in own.classes { 1pt } else { 6pt }, fill: colour)
    }
    place(left + horizon, dx: own.at("left", default: next) * 1%, shape)
    next += size
  })
}

#let numbered-table(node, content-of) = {
  let cell(own, head) = table.cell(
    colspan: own.span, breakable: false,
    align: if "over" in own.classes { center } else if "n" in own.classes { right } else { left }
      + if head { bottom } else { top },
    if "axis" in own.classes { text(muted, 6.8pt, own.children.map(content-of).join(h(1fr))) }
    else if head { text(muted, content-of(own)) }
    else if "missing" in own.classes { text(red, content-of(own)) }
    else { content-of(own) },
  )
  let cells(rows, head) = rows.map(row => row.map(own => cell(own, head))).flatten()
  counter("table").step()
  for (number, part) in node.parts.enumerate() {
    block(above: 1.3em, breakable: part.body.len() > 4, {
      set text(8pt)
      set par(leading: 0.5em)
      let more = if number > 0 [ (further columns)]
      block(sticky: true, below: 0.4em, text(8.5pt, navy, weight: "bold")[Table #context counter("table").display(): #node.title#more])
      table(
        columns: part.widths.map(own => own * 1pt), inset: (x: 4pt, y: 3pt),
        stroke: (_, y) => (bottom: 0.5pt + if y + 1 == part.head.len() { muted } else { rgb("dde3e8") }),
        ..if part.head.len() > 0 { (table.header(..cells(part.head, true)),) },
        ..cells(part.body, false),
      )
    })
  }
}

#let numbered-figure(node, inner) = {
  counter("figure").step()
  let caption = text(8pt, muted)[*Figure #context counter("figure").display():* #inner]
  let drawn = image(data.figures.at(node.index), width: 100%)
  block(width: 100%, above: 1em, below: 1.2em, breakable: false, stack(spacing: 4pt, drawn, caption))
}

#let set-node(node) = {
  if type(node) == str { return [#node] }
  let content-of(own) = own.children.map(set-node).join(default: [])
  let (tag, has) = (node.tag, name => name in node.classes)
  if tag == "table" { return numbered-table(node, content-of) }
  if ("bar", "track", "split").any(has) { return bar(node) }
  if tag == "wbr" { return sym.zws }
  let inner = if has("answers") or has("tiles") { none } else { content-of(node) }
  if tag == "figure" { numbered-figure(node, inner) }
  else if has("answers") {
    let rows = node.children.map(own => (text(navy, strong(content-of(own.children.first()))), content-of(own.children.last())))
    table(columns: (30mm, 1fr), inset: (x: 0pt, y: 5pt), column-gutter: 3mm, stroke: (bottom: 0.5pt + rgb("dde3e8"), rest: none), ..rows.flatten())
  } else if tag == "h2" { heading(level: 1, numbering: "1", inner) }
  else if tag == "h3" { heading(level: 2, outlined: false, inner) }
  else if tag in ("h4", "summary") { heading(level: 3, outlined: false, inner) }
  else if has("alert") or has("notice") {
    let colour = if has("alert") { red } else { amber }
    block(width: 100%, inset: 6pt, fill: colour.lighten(90%), stroke: (left: 3pt + colour), inner)
  } else if has("tiles") {
    set grid.cell(breakable: false)
    grid(columns: (1fr,) * 3, gutter: 4pt, inset: 5pt, fill: wash, ..node.children.map(tile => {
      let (title, value, note) = tile.children.map(content-of)
      stack(spacing: 5pt, text(8pt, muted, title), text(12pt, navy, strong(value)), text(8pt, muted, note))
    }))
  } else if has("lead") { par(text(12pt, inner)) }
  else if has("caution") { block(width: 100%, inset: (left: 7pt, y: 2pt), stroke: (left: 2pt + amber), { set par(spacing: 0.7em); set strong(delta: 0); inner }) }
  else if tag == "p" { par(if has("small") { text(8pt, muted, inner) } else { inner }) }
  else if tag == "ul" { list(..node.children.map(content-of)) }
  else if tag == "svg" { emph(if node.children.last().children == ("OR",) [ if any of:] else [ if all of:]) }
  else if has("node") and has("event") { [#inner (event)] }
  else if has("edge") { emph[#inner: ] }
  else if has("key") { box(width: 12pt, height: 6pt, fill: if has("up") { navy } else { fills.down }) }
  else if has("rank") { [#inner.] }
  else if (has("grade") or has("status")) and fill-of(node) != none {
    let ink = if has("C") or has("measured") { white } else { black }
    box(fill: fill-of(node), inset: (x: 3pt), outset: (y: 2pt), radius: 2pt, text(ink, inner))
  } else if tag in ("strong", "b") { strong(inner) }
  else if tag == "em" { emph(inner) }
  else if tag == "small" { text(0.8em, muted, weight: "regular", inner) }
  else if tag == "br" { linebreak() }
  else if has("faint") { text(muted, inner) }
  else { inner }
}

#let (summary, ..evidence) = data.main.children

#block(width: 100%, fill: navy, inset: 12pt, grid(columns: (1fr, auto), align: horizon, {
  set text(white)
  stack(
    spacing: 8pt, text(10pt, data.title), text(19pt, strong(data.name)),
    (..data.authors, data.date, "computed with ringdike " + data.version).join(" · "),
  )
}, if data.logo != none { box(fill: white, inset: 4pt, image(data.logo, width: 36mm, height: 14mm, fit: "contain")) }))
#for warning in data.warnings { par(text(red, warning)) }
#{
  show heading.where(level: 1): none
  set-node(summary)
}
#block(height: 1fr, width: 100%, layout(room => {
  let left = room.height
  for (index, title) in data.spare {
    let shown = block(width: room.width, above: 0pt, below: 0pt, inset: (top: 8pt), stack(
      spacing: 2pt, text(8.5pt, navy, strong(title)), image(data.figures.at(index), width: 100%),
    ))
    left -= measure(shown).height
    if left > 0pt { shown }
  }
}))
#block(breakable: false, table(
  columns: (auto, 2fr, 1fr, 2fr), rows: (auto, 9mm), align: horizon, stroke: 0.5pt + muted,
  [], [Name], [Date], [Signature],
  ..("Prepared", "Checked", "Approved").map(role => (role, [], [], [])).flatten(),
))
#pagebreak()
#text(15pt, navy)[*Contents*]
#context grid(columns: (1fr, 1fr), column-gutter: 8mm, ..{
  let entries = query(heading.where(level: 1, outlined: true)).map(it => link(it.location(), {
    let at = it.location()
    [#counter(heading).at(at).first() #it.body #box(width: 1fr, repeat(gap: 2pt)[.]) #at.page()]
  }))
  entries.chunks(calc.ceil(entries.len() / 2)).map(own => own.join(linebreak()))
})
#evidence.map(set-node).join()

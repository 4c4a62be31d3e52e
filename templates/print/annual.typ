#import "paper.typ": paper, accent, faint
#let d = json(bytes(sys.inputs.data))
#show: paper.with(d, "Annual report: interlocking devices", margin: 0.7in, first-page: d.first_page)
#set par(justify: false)
#set heading(numbering: "I.")
#show heading: set text(size: 12.5pt, weight: "regular", fill: accent)
#show heading: set block(above: 26pt, below: 10pt)

#if d.first_page in (none, 1) {
  align(center)[
    #v(-10pt)
    #text(size: 13pt, style: "italic")[to #d.dated] \
    #text(size: 9pt, fill: faint, d.printed)
  ]
  let contents = if d.first_page == none { outline(title: none) } else {
    for (at, entry) in d.contents.enumerate(start: 1) {
      block[#numbering("I.", at) #entry.title #box(width: 1fr, repeat(gap: 0.15em)[.]) #entry.page]
    }
  }
  pad(x: 0.6in, y: 8pt, text(size: 10pt, contents))
}

#for part in d.parts {
  let count = part.headings.len()
  counter(heading).update(part.number - 1)
  heading(part.title)
  set text(size: if count > 6 { 8pt } else { 9.5pt })
  if part.rows.len() == 0 { par[None is on record.] } else {
    // A table that fits on one page is kept whole.
    show table: it => block(breakable: part.rows.len() > 30, it)
    table(
      columns: part.widths.map(width => width * 1fr),
      align: (column, row) => (if part.figures.at(column) { right } else { left }) + if row == 0 { bottom } else { top },
      inset: (x: 4pt, y: 3.2pt),
      stroke: none,
      table.header(table.hline(stroke: 0.9pt), ..part.headings.map(emph), table.hline(stroke: 0.4pt)),
      ..part.rows.map(row => if row.level == none { row.cells } else {
        let words = row.cells.first()
        let style = if row.level == 0 { text(size: 11pt, fill: accent, smallcaps(words)) } else { strong(words) }
        table.header(level: row.level + 2, table.cell(colspan: count, align: left, inset: (x: 4pt, top: 8pt, bottom: 3pt), style))
      }).flatten(),
      ..if part.totals.len() > 0 { (table.hline(stroke: 0.4pt), ..part.totals.map(strong)) },
      table.hline(stroke: 0.9pt),
    )
  }
  text(size: 8pt, fill: faint, part.notes.join(linebreak()))
}

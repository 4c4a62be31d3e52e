// The page, head and signature that the office's orders and informations share.
#let accent = rgb("#1f3a5f")
#let faint = rgb("#55524b")

// A long name or address with no space in it must still break at the margin.
#let break-long-words(body) = {
  show regex("\S{28,}"): it => it.text.clusters().chunks(14).map(part => box(part.join())).join()
  body
}

// One that is set in pieces gives each its `first-page`. Only the first piece has the head, and none knows the total.
#let paper(d, name, margin: 1.15in, first-page: none, body) = {
  let page-number = context if first-page == none {
    counter(page).display("1 of 1", both: true)
  } else {
    str(first-page - 1 + here().page())
  }
  set document(title: name + ", " + d.dated, author: d.commission)
  set text(font: "Libertinus Serif", size: 11pt, lang: "en", number-width: "tabular")
  set par(justify: true)
  show: break-long-words
  set page(
    paper: "us-letter",
    margin: (x: margin, y: 1in),
    footer: align(center, text(size: 9pt, fill: faint, page-number)),
    background: rotate(-38deg, text(size: 104pt, fill: rgb("#f1ebe0"), d.watermark)),
  )
  if first-page in (none, 1) { align(center)[
    #text(size: 14pt, fill: accent, tracking: 0.09em, smallcaps(d.commission))
    #v(-4pt)
    #line(length: 100%, stroke: 0.6pt + accent)
    #v(6pt)
    #text(size: 22pt, name)
  ] }
  body
}

#let signature(words) = block(breakable: false, width: 100%, above: 36pt, align(right, box(width: 52%)[
  #line(length: 100%, stroke: 0.5pt)
  #v(-7pt)
  #words
]))

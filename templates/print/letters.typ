// The address stands where the window of a No. 10 envelope shows it.
#import "paper.typ": accent, break-long-words, faint, signature
#let d = json(bytes(sys.inputs.data))
#set document(title: "Letters", author: d.commission)
#set text(font: "Libertinus Serif", size: 11pt, lang: "en")
#set page(
  paper: "us-letter",
  margin: (x: 1.1in, top: 0.8in, bottom: 1in),
  background: rotate(-38deg, text(size: 104pt, fill: rgb("#f1ebe0"), d.watermark)),
)

#for letter in d.letters {
  page(footer: context align(center, text(size: 9pt, fill: faint)[Letter #letter.number, page #counter(page).display()]))[
    #counter(page).update(1)
    #block(height: 1.3in, width: 100%, align(center)[
      #text(size: 14pt, fill: accent, tracking: 0.09em, smallcaps(d.commission)) \
      #text(size: 9.5pt, fill: faint, d.contact)
      #v(-4pt)
      #line(length: 100%, stroke: 0.6pt + accent)
      #align(right, letter.dated)
    ])
    #grid(columns: (0pt, 1fr), box(height: 1.2in), (strong(letter.to), ..letter.address).join(linebreak()))

    #show: break-long-words
    #strong(letter.subject)

    To the officers of the #letter.to:

    #letter.body

    Please reply to the address above, and quote letter #letter.number.

    #signature[#d.clerk, _for the Commission_]
  ]
}

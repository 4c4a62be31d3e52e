#set document(title: "Practice paper")
#set text(font: "Libertinus Serif", size: 14pt, lang: "en")
#set page(paper: "us-letter")
#align(center + horizon)[
  #text(size: 34pt)[Practice paper]

  This sheet stands in for a plan, a profile or a scan in a practice case. \
  It is no part of the historical record.
]

// The look of the PDF. The generated document imports this and calls its functions.
#let accent = rgb("#0b4f7c")
#let warn = rgb("#9a4a00")
#let grey = rgb("#566070")

#let dossier(
  title: "", kicker: "", particulars: (), logo: "", mark: "", standing: "", banner: "", byline: "",
  fonts: (), body,
) = {
  set document(title: title)
  set text(font: fonts, size: float(sys.inputs.size) * 1pt, lang: "en", region: "GB")
  set page(
    paper: "a4",
    margin: (x: 22mm, top: 26mm, bottom: 22mm),
    header: context {
      set text(size: 8.5pt, fill: grey)
      set par(justify: false)
      let name = if counter(page).get().first() > 1 { title }
      let warning = if banner != "" { text(fill: warn, weight: "bold", banner) + linebreak() }
      let right-side = align(right, warning + strong(mark))
      grid(columns: (1fr, calc.min(measure(right-side).width, 100mm)), gutter: 1em, align: bottom, name, right-side)
    },
    footer: context text(size: 8.5pt, fill: grey)[
      #byline #h(1fr) Page #counter(page).display("1 of 1", both: true)
    ],
  )
  set par(justify: true, leading: 0.58em, spacing: 0.95em)
  set list(indent: 0.5em, spacing: 0.7em)
  set enum(indent: 0.5em, spacing: 0.7em)
  // For a table in Markdown. Those of `listing` have their own lines.
  set table(stroke: (_, y) => (bottom: if y == 0 { 0.4pt }))
  show link: set text(fill: accent)
  show raw: set text(font: ("DejaVu Sans Mono", ..fonts), size: 8.2pt)
  show heading: set text(fill: accent, hyphenate: false)
  show heading: set par(justify: false)
  show heading.where(level: 1): set text(size: 15pt)
  show heading.where(level: 1): set block(above: 1.7em, below: 0.8em)
  show heading.where(level: 2): set text(size: 11.5pt)
  show heading.where(level: 2): set block(above: 1.3em, below: 0.7em)
  // The font's own superscripts are too small for exponents, which matter here.
  show regex("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+"): it => text(size: 1.3em, baseline: 0.12em, top-edge: 0.4em, it)
  // A word too long for a line, such as a hash, may break anywhere.
  show regex("[^\\s\\p{Han}]{36,}"): it => it.text.clusters().map(box).join()

  block(below: 0.8em, {
    set par(justify: false)
    let words = {
      if kicker != "" { block(below: 0.9em, text(size: 1.25em, fill: grey, kicker)) }
      block(below: 0.9em, text(size: 21pt, weight: "bold", fill: accent, title))
      particulars.join(linebreak())
    }
    let picture = if logo != "" { image(logo, width: 40mm, height: 20mm, fit: "contain", alt: "Logo") }
    grid(columns: (1fr, auto), column-gutter: if logo != "" { 1em } else { 0pt }, words, picture)
  })
  block(below: 0.7em, emph(standing))
  line(length: 100%, stroke: 0.8pt + accent)
  v(-0.5em)
  body
}

#let section(level, number, body) = heading(
  level: level, numbering: if number != "" { (..) => number + h(0.35em) }, body,
)

#let part(title) = {
  block(sticky: true, above: 3em, below: 0em, width: 100%, stroke: (bottom: 0.8pt + accent), inset: (bottom: 0.7em),
    par(justify: false, text(size: 19pt, weight: "bold", fill: accent, title)))
}

// Each entry is (group, number, title, label).
#let contents(entries) = block(breakable: entries.len() > 10, above: 2em, {
  heading(level: 1)[Contents]
  let current = ""
  for (group, number, title, target) in entries {
    if group != current and group != "" {
      block(sticky: true, above: 1.1em, below: 0.65em, strong(text(fill: accent, group)))
    }
    current = group
    block(spacing: 0.65em, link(target, text(fill: black)[
      #box(width: 1.8em, number)#title #box(width: 1fr, repeat(gap: 0.3em)[.])
      #context counter(page).at(target).first()
    ]))
  }
})

// Each row is a role and a name. The rest is for a pen.
#let signatures(note, headings, ..rows) = block(breakable: false, above: 1.6em, {
  set par(justify: false)
  heading(level: 2)[Signatures]
  note
  table(
    columns: (auto, 3fr, 3fr, 1.5fr), stroke: 0.4pt + grey, align: horizon,
    inset: (_, y) => (x: 0.6em, y: if y == 0 { 0.4em } else { 1em }),
    table.header(..headings.map(strong)), ..rows.pos().map(row => (..row, "", "")).flatten(),
  )
})

#let callout(style, body) = {
  let (bar, ground, size) = if style == "finding" {
    (accent, rgb("#eef4f9"), 1em)
  } else {
    (warn, rgb("#fdf4e7"), 0.92em)
  }
  block(width: 100%, fill: ground, stroke: (left: 2.5pt + bar), inset: (x: 9pt, y: 7pt),
    breakable: style != "finding", text(size: size, body))
}

#let equation(number, body) = {
  set math.equation(numbering: (..) => "(" + number + ")")
  body
}

#let reference(body) = block({
  set par(hanging-indent: 1.5em, justify: false)
  par(body)
})

#let printed(text) = block(width: 100%, fill: rgb("#f6f7f9"), inset: 7pt, {
  set par(justify: false)
  raw(text, block: true)
})

#let captioned(label, caption) = text(size: 0.886em)[*#label.* #caption]

// No figure floats, since it could then stand under the next heading.
#let drawing(label, caption, path, alt) = context {
  let height = measure(image(path, width: 166mm)).height
  block(breakable: false, spacing: 1.3em, {
    // A tall one is reduced, but by no more than its lettering can bear.
    let reduced = calc.min(210mm, calc.max(100mm, 0.8 * height))
    if height > reduced { align(center, image(path, height: reduced, alt: alt)) } else { image(path, width: 100%, alt: alt) }
    block(above: 0.5em, align(left, captioned(label, caption)))
  })
}

// `wrapping` marks the columns of running text, which take what room the others leave.
#let listing(label, caption, numeric, wrapping, long, headings, ..cells) = {
  let made(columns) = {
    set par(justify: false, leading: 0.5em)
    set table.cell(breakable: false)
    show table.cell.where(y: 0): set text(weight: "bold")
    table(
      columns: columns,
      align: (x, y) => (if numeric.at(x) { right } else { left }) + (if y == 0 { bottom } else { top }),
      stroke: none,
      inset: (x: 0.55em, y: 0.36em),
      fill: (_, y) => if y > 0 and calc.even(y) { rgb("#f4f7fa") },
      table.header(table.hline(stroke: 0.8pt), ..headings, table.hline(stroke: 0.4pt)),
      ..cells,
      table.hline(stroke: 0.8pt),
    )
  }
  block(breakable: long, width: 100%, spacing: 1.3em, {
    block(sticky: true, below: 0.6em, captioned(label, caption))
    layout(room => {
      // The type shrinks until the cells that cannot wrap fit the page.
      let body = table(columns: numeric.len(), inset: (x: 0.55em), ..cells.pos().enumerate().map(
        ((i, cell)) => if wrapping.at(calc.rem(i, numeric.len())) { box(width: 7em) } else { cell }))
      let usual = 0.886 * text.size
      let size = usual * calc.min(1, 0.99 * room.width / measure(text(size: usual, body)).width)
      let fits = measure(text(size: size, made(numeric.len()))).width <= room.width
      set text(size: size)
      let flexible = wrapping.filter(it => it).len() == 1 and not fits
      align(center, made(wrapping.map(it => if it and flexible { 1fr } else { auto })))
    })
  })
}

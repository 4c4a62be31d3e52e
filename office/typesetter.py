"""Runs Typst. As a program, it takes a template's path, and JSON on standard input, and writes the PDF."""

import sys


def compile_pdf(source: str, data: str) -> bytes:
    import typst  # Large, and few requests need it.

    try:
        return typst.compile(source, sys_inputs={"data": data}, ignore_system_fonts=True, pdf_standards="a-2b")
    except typst.TypstError:
        # PDF/A refuses a character that the built-in fonts lack. A name in another script still gets its
        # paper: an ordinary PDF, in whatever fonts the machine has.
        return typst.compile(source, sys_inputs={"data": data})


if __name__ == "__main__":
    sys.stdout.buffer.write(compile_pdf(sys.argv[1], sys.stdin.buffer.read().decode()))

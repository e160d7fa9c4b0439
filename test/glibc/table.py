"""Read a table of calls.

  RESULT(PARAMETERS) NAME...   starts a group, whose calls are made to each NAME
      ARGUMENTS | ARGUMENTS    its calls

Types are the letters of TYPES. A last `.` stands for more arguments, and `V` for a va_list of them.
`F` repeats the group for double, float and long double, with the suffixes of math.h.
Arguments are C expressions, which may use fixtures.h and these writable buffers:

  "ab"  L"ab"   a string, in as little room as it takes
  "ab"[8]       a string at the start of 8 characters
  [8]  L[8]     8 characters, of which none is 0
  <1, 2>        ints
  {"ab", 2}     cells as wide as a pointer
"""

import re
from dataclasses import dataclass
from itertools import product

# The text that an `s` result points to is compared too.
TYPES = {"v": "void", "h": "unsigned short", "i": "int", "l": "long", "p": "void *", "s": "char *",
         "f": "float", "d": "double", "e": "long double", "k": "Callbacks"}
BUFFER = re.compile(r'(L?)(?:"((?:[^"\\]|\\.)*)"(?:\[(\d+)\])?|\[(\d+)\])|<([^>]*)>')


@dataclass
class Buffer:
    type: str
    cells: list


@dataclass
class Call:
    name: str
    result: str
    parameters: str
    text: str
    arguments: str  # with the buffers named b0, b1, ...
    buffers: list


def buffer_of(match):
    wide, text, padded, size, numbers = match.groups()
    if numbers:
        return Buffer("int", [int(number, 0) for number in numbers.split(",")])
    cells = [] if text is None else [*map(ord, text.encode().decode("unicode_escape")), 0]
    cells += [ord("A") + i % 26 for i in range(len(cells), int(padded or size or 0))]
    return Buffer("int" if wide else "unsigned char", cells)


def call_of(name, result, parameters, text):
    buffers = []

    def add(buffer):
        buffers.append(buffer)
        return f"b{len(buffers) - 1}"

    def add_cells(match):
        return add(Buffer("void *", [f"(void *){cell}" for cell in match[1].split(",")]))

    arguments = BUFFER.sub(lambda match: add(buffer_of(match)), text)
    while "{" in arguments:
        arguments = re.sub(r"\{([^{}]*)\}", add_cells, arguments)
    return Call(name, result, parameters, text, arguments, buffers)


def calls_of_group(result, parameters, names, lines):
    texts = [text.strip() for text in re.split(r" \| |\n", lines.strip())]
    forms = [("", "d"), ("f", "f"), ("l", "e")] if "F" in result + parameters else [("", "")]
    return [call_of(name + suffix, result.replace("F", real), parameters.replace("F", real), text)
            for name, (suffix, real), text in product(names.split(), forms, texts)]


def read_table(path):
    text = re.sub(r"(?m)^#.*\n", "", path.read_text()).replace("\\\n", "")
    groups = re.findall(r"(?m)^(\w)\((.*?)\) (.*)\n((?: .*\n)*)", text)
    return [call for group in groups for call in calls_of_group(*group)]

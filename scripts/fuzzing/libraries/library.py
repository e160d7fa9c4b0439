"""Writes a library from the templates."""

import random
import re
from dataclasses import dataclass, field

from ..program import NEEDED
from .pieces import TEMPLATES, Constructor, Need, Routine, Struct

SHAPES = ["vector", "vector", "vector", "ring", "reader", "node", "variant", "hooks", "label", "slice"]
ELEMENTS = ["char", "unsigned char", "int", "long", "short"]
COUNTS = ["size_t", "size_t", "int", "unsigned", "long", "unsigned short"]
SLIP = re.compile(r"\[\[(.*?)\]\](?!\])")
VARIANT = re.compile(r"\[:(.*?):\]")
PLACEHOLDER = re.compile(r"%(\w+)(->)?")
STEMS = {"object": ("s",), "buffer": ("data", "length"), "span": ("from", "to"), "text": ("text",),
         "out": ("out",), "hook": ("hook",), "integer": ("i",)}
MOST_NESTING = 2


@dataclass
class Piece:
    """One use of a template."""

    struct: Struct
    names: dict[str, str] = field(default_factory=dict)
    arguments: dict[str, tuple[str, ...]] = field(default_factory=dict)


class LibraryWriter:
    def __init__(self, chooser: random.Random) -> None:
        self.random = chooser
        self.slip_rate = chooser.choice([0, 0, 0, 0.02, 0.05, 0.12])
        self.meddle_rate = chooser.choice([0, 0.15, 0.4])
        self.probe_rate = chooser.choice([0, 0, 0.4])
        self.variable_weight = chooser.choice([0, 0, 8])
        self.variables: dict[tuple[Struct, str], str] = {}
        self.lines: list[str] = []
        self.name_count = 0
        self.structs: list[Struct] = []
        self.constructors: dict[Struct, list[Constructor]] = {}
        self.routines: list[Routine] = []
        self.current = Routine("")

    def name(self, stem: str) -> str:
        self.name_count += 1
        return f"{stem}{self.name_count}"

    def chance(self, rate: float) -> bool:
        return self.random.random() < rate

    def slip(self, right: str, *wrong: str) -> str:
        return self.random.choice(wrong) if self.chance(self.slip_rate) else right

    def parameter(self, need: Need, reuse: float = 0.8) -> tuple[str, ...]:
        known = [names for other, names in self.current.parameters if other == need]
        if known and (self.chance(reuse) or len(known) > 1):
            return self.random.choice(known)
        names = tuple(map(self.name, STEMS[need.kind]))
        self.current.parameters.append((need, names))
        return names

    def pointer_to(self, struct: Struct, reuse: float) -> str:
        holder = next((other for other in self.structs if other.inner == struct), None)
        if not holder or self.chance(0.5):
            return self.parameter(Need("object", struct.type), reuse)[0]
        outer = self.parameter(Need("object", holder.type), reuse)[0]
        return self.random.choice([f"OF({outer})->link", f"&OF({outer})->inner", f"&OF({outer})->pair[1]"])

    def arguments(self, need: Need) -> tuple[str, ...]:
        """For a call within the library."""
        if need.kind == "object":
            return (self.slip(self.pointer_to(self.struct_named(need.type), 0.8), "0"),)
        if need.kind == "buffer" and self.chance(0.3):
            table = self.name("$table")
            self.lines.append(f"static {need.type} {table}[3] = {{0}};")
            return table, self.slip(self.random.choice("023"), "4")
        if need.kind == "text" and self.chance(0.3):
            return (self.random.choice(['""', '"a"', '"ba"']),)
        if need.kind == "integer" and self.chance(0.3):
            return (self.random.choice("0123"),)
        first, *rest = self.parameter(need)
        if need.kind in ("buffer", "span"):
            return first, self.slip(rest[0], f"{rest[0]} + 1", f"{rest[0]} - 1")
        return (self.slip(first, f"STEP({first}, 1)") if need.kind == "text" else first,)

    def struct_named(self, type_name: str) -> Struct:
        return next(struct for struct in self.structs if struct.type == type_name)

    def call(self, routine: Routine) -> str:
        return f"{routine.name}({', '.join(word for need in routine.needs for word in self.arguments(need))})"

    def variable(self, struct: Struct, word: str) -> str:
        if (struct, word) not in self.variables:
            piece = Piece(struct)
            declaration = self.fill(TEMPLATES["variables"]["declarations"][word], piece)
            self.lines.append(self.random.choice(["static ", "static ", ""]) + declaration)
            self.variables[struct, word] = piece.names["g"]
        return self.variables[struct, word]

    def value_of(self, word: str, piece: Piece) -> str:
        struct = piece.struct
        buffer, span = Need("buffer", struct.element, struct.count), Need("span", struct.element)
        integer = Need("integer", struct.count)
        # The group of parameters, what it stands for, and which of them.
        parameters = {"buf": ("1", buffer, 0), "n": ("1", buffer, 1), "buf2": ("2", buffer, 0),
                      "n2": ("2", buffer, 1), "from": ("span", span, 0), "to": ("span", span, 1),
                      "text": ("text", Need("text"), 0), "out": ("out", Need("out", struct.count), 0),
                      "hook": ("hook", Need("hook"), 0), "i": ("i", integer, 0), "j": ("j", integer, 0)}
        if word in parameters:
            group, need, index = parameters[word]
            if group not in piece.arguments:
                piece.arguments[group] = self.parameter(need, 0.2 if group in "2j" else 0.8)
            return piece.arguments[group][index]
        if word in ("o", "q"):
            return self.pointer_to(struct, 0.8 if word == "o" else 0.1)
        if struct.inner and word in ("I", "new"):
            maker = self.constructors[struct.inner][0].routine
            return self.call(maker) if maker and word == "new" else struct.inner.type
        if word in ("m", "M", "v"):
            if "weak" not in piece.arguments:
                piece.arguments["weak"] = self.random.choice(struct.templates["weak"])
            return self.fill(piece.arguments["weak"]["mMv".index(word)], piece)
        if word in TEMPLATES["variables"]["declarations"]:
            return self.variable(struct, word)
        if word == "use":
            return "\n".join(self.use(struct, piece.names.get("o")))
        types = {"T": struct.type, "E": struct.element, "N": struct.count, "K": str(struct.constant)}
        return types.get(word) or self.name({"h": "$helper", "g": "$global"}.get(word, word))

    def fill(self, template: str, piece: Piece) -> str:
        def replace(match: re.Match[str]) -> str:
            if match[1] not in piece.names:
                piece.names[match[1]] = self.value_of(match[1], piece)
            value = piece.names[match[1]]
            if not match[2]:
                return f"({value})" if value.startswith("&") else value
            return f"{value[1:]}." if value.startswith("&") else f"OF({value})->"

        def choose(match: re.Match[str]) -> str:
            options: list[str] = match[1].split("~")
            return self.random.choice(options)

        text = SLIP.sub(lambda match: self.slip(*match[1].split("~")), template)
        text = VARIANT.sub(choose, text)
        return PLACEHOLDER.sub(replace, text)

    def expand(self, template: str, piece: Piece, nesting: int = 0) -> list[str]:
        helper, _, body = self.fill(template, piece).rpartition("---")
        if helper:
            self.lines += (self.random.choice(["static ", "static ", ""]) + helper).strip().splitlines()
        lines = []
        for line in filter(None, map(str.strip, body.splitlines())):
            if line != "...":
                lines.append(line)
            elif nesting < MOST_NESTING and self.chance(self.meddle_rate):
                lines += self.statement(piece.struct, nesting + 1)
        return lines

    def use(self, struct: Struct, pointer: str | None) -> list[str]:
        template = self.random.choice(struct.templates["statements"])
        return self.expand(template, Piece(struct, {"o": pointer} if pointer else {}), MOST_NESTING)

    def statement(self, struct: Struct, nesting: int = 0) -> list[str]:
        if self.routines and self.chance(0.2):
            return [f"{self.call(self.random.choice(self.routines))};"]
        whole = TEMPLATES["whole"]
        may_zero = struct.templates.get("zero_is_valid") or self.chance(self.slip_rate)
        groups = [struct.templates["statements"], TEMPLATES["free"]["statements"],
                  whole["statements"] + (whole["zeroing"] if may_zero else []),
                  TEMPLATES["variables"]["statements"]]
        template = self.random.choice(self.random.choices(groups, [7, 3, 1, self.variable_weight])[0])
        lines = self.expand(template, Piece(struct), nesting)
        if self.chance(self.probe_rate):
            probes = (struct.templates if self.chance(0.7) else TEMPLATES["free"])["probes"]
            lines += self.expand(f"PROBE {self.random.choice(probes)}", Piece(struct))
        return lines

    def define(self, result: str, body: list[str]) -> Routine:
        routine = self.current
        parameters = ", ".join(need.declare(names) for need, names in routine.parameters) or "void"
        self.lines += [f"{'static ' * routine.is_static}{result}{routine.name}({parameters}) {{", *body, "}"]
        return routine

    def initialise(self, struct: Struct, pointer: str) -> list[str]:
        template = self.random.choice(struct.templates["init"])
        *tests, stores = self.expand(template, Piece(struct, {"o": pointer}))
        return [*tests, stores + NEEDED]

    def leaves_zero(self, struct: Struct) -> bool:
        return self.chance(0.3 if struct.templates.get("zero_is_valid") else self.slip_rate)

    def make_local(self, struct: Struct, name: str) -> list[str]:
        stores = [] if self.leaves_zero(struct) else self.initialise(struct, f"&{name}")
        return [f"{struct.type} {name} = {{0}};", *stores]

    def make_block(self, struct: Struct, name: str) -> list[str]:
        is_zero, draft = self.leaves_zero(struct), self.name("draft")
        function = "calloc(1, " if is_zero or self.chance(0.3) else "malloc("
        body = [f"{struct.type} *{name} = {function}sizeof *{name});", f"if (!{name}) return -1;"]
        if not is_zero and self.chance(0.2):
            return [*body, *self.make_local(struct, draft), f"*OF({name}) = {draft};{NEEDED}"]
        return body if is_zero else body + self.initialise(struct, name)

    def write_constructor(self, struct: Struct, style: str) -> Constructor:
        self.current = Routine(self.name("$new"))
        made = self.name("made")
        if style == "storage":
            body = [*self.initialise(struct, self.parameter(Need("object", struct.type))[0]), "return 0;"]
        elif style == "out":
            out = self.parameter(Need("out", f"{struct.type} *"))[0]
            body = [*self.make_block(struct, made), f"*OF({out}) = {made};{NEEDED}", "return 0;"]
        elif style == "value":
            body = [*self.make_local(struct, made), f"return {made};"]
        elif self.chance(0.5) and self.leaves_zero(struct):
            self.lines.append(f"static {struct.type} ${made} = {{0}};")
            body = [f"return &${made};"]
        else:
            body = [*self.make_block(struct, made), f"return {made};"]
        result, failure = {"pointer": (f"{struct.type} *", "return 0"),
                           "value": (f"{struct.type} ", "fuzz_stop()")}.get(style, ("int ", "return -1"))
        return Constructor(self.define(result, [line.replace("return -1", failure) for line in body]), style)

    def write_struct(self, shape: str, inner: Struct | None = None) -> None:
        element = inner.element if inner else self.random.choice(ELEMENTS)
        count = inner.count if inner else self.random.choice(COUNTS)
        struct = Struct(shape, f"struct {self.name('$' + shape)}", element, count, self.random.randint(2, 4),
                        inner)
        self.lines.append(f"{struct.type} {{ {self.fill(struct.templates['members'], Piece(struct))} }};")
        if struct.templates.get("is_plain"):
            self.constructors[struct] = [Constructor(None)]
        else:
            styles = ["pointer", *self.random.sample(["storage", "out", "value"], self.random.randrange(2))]
            self.constructors[struct] = [self.write_constructor(struct, style) for style in styles]
        self.structs.append(struct)

    def write_routine(self, is_static: bool) -> None:
        self.current = Routine(self.name("$work"), is_static)
        struct = self.random.choice(self.structs)
        body = [line for _ in range(self.random.choice([1, 1, 2, 3])) for line in self.statement(struct)]
        if self.routines and self.routines[-1].is_static:
            body.append(f"{self.call(self.routines[-1])};")
        self.finish_routine(body)

    def finish_routine(self, body: list[str]) -> None:
        self.routines.append(self.define("long ", ["unsigned long sum = 0;" + NEEDED, *body, "return sum;"]))

    def write_trick(self) -> None:
        """With enough users of the struct that one of them suffers."""
        struct = self.random.choice(self.structs)
        for _ in range(3):
            self.current = Routine(self.name("$work"))
            self.finish_routine(self.use(struct, None))
        self.current = Routine(self.name("$work"))
        self.finish_routine(self.expand(self.random.choice(TEMPLATES["tricks"]["statements"]), Piece(struct)))

    def write(self) -> None:
        for _ in range(self.random.choice([1, 1, 2])):
            self.write_struct(self.random.choice(SHAPES))
        if self.structs[0].shape != "slice" and self.chance(0.3):
            self.write_struct("holder", self.structs[0])
        for _ in range(self.random.randint(1, 6)):
            self.write_routine(self.chance(0.2))
        self.write_routine(False)
        if not self.slip_rate and self.chance(0.85):
            self.write_trick()

"""Divides a library between two files, in which each line keeps its number."""


def share_of(lines: list[str], share: int) -> list[str]:
    """The functions alternate, and the first file has the variables. Nothing stays static."""
    result, function_count, is_left_out = [], 0, False
    for line in (line.removeprefix("static ") for line in lines):
        is_outermost = not line.startswith((" ", "}"))
        if is_outermost and line.endswith(") {"):
            function_count += 1
            is_left_out = function_count % 2 != share
            result.append(line.removesuffix(" {") + ";" if is_left_out else line)
        elif is_outermost:
            result.append(f"extern {line.partition(' = ')[0]};" if share and " = " in line else line)
        else:
            result.append("" if is_left_out else line)
    return result


def divide(lines: list[str]) -> list[str]:
    return ["\n".join(share_of(lines, share)) + "\n" for share in range(2)]

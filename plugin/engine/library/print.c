// What the printf family reads, and how long its text is.
#include "plugin/engine/library/format.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/numbers/machine.h"

#include <math.h>
#include <string.h>

// The bytes of a multibyte character; and what stands for a length without a useful bound.
enum { LONGEST_CHARACTER = 16, LONGEST_TEXT = INT32_MAX };

typedef struct {
    ContractRun *run;
    unsigned unit;
    bool has_list;
    uint32_t next; // argument
} FormatPrinter;

static Pointer take_argument(FormatPrinter *printer) {
    return format_argument(printer->run, printer->has_list ? UINT32_MAX - 1 : printer->next++);
}

static Term some_length(FormatPrinter *printer, Integer low, Integer high, Evidence evidence) {
    return low == high ? term_constant(low)
                       : run_choose(printer->run, term_constant(low), term_constant(high), evidence);
}

static Integer digits_of(Natural magnitude, unsigned base) {
    Integer digits = 1;
    for (; magnitude >= base; magnitude /= base)
        digits++;
    return digits;
}

static Range printed_values(FormatPrinter *printer, const Conversion *conversion, bool is_signed) {
    State *state = &printer->run->state;
    Value value = take_argument(printer).value;
    unsigned bits = 8 * (unsigned)format_integer_size(state->world->program, conversion);
    if (value.type.kind != TYPE_INTEGER || value.type.bits < bits || value.type.bits > LINEAR_BITS)
        return range_of_type(bits, is_signed);
    Bounds bounds = term_bounds(&state->numbers, value.term);
    return bounds_in_view(&bounds, bits, is_signed).range;
}

static Term print_integer(FormatPrinter *printer, const Conversion *conversion, Range precision) {
    char letter = conversion->letter;
    bool is_signed = letter == 'd' || letter == 'i';
    unsigned base = letter == 'o' ? 8 : 10;
    base = letter == 'x' || letter == 'X' ? 16 : base;
    Range values = printed_values(printer, conversion, is_signed);
    Integer most = 0, least = precision.low > 1 ? precision.low : precision.high < 0 || precision.low == 1;
    if (values.high >= 0)
        most = integer_max(digits_of((Natural)values.high, base), precision.high) +
               (is_signed && conversion->has_sign);
    if (values.low < 0)
        most = integer_max(most, integer_max(digits_of((Natural)-values.low, base), precision.high) + 1);
    if (values.low > 0)
        least = integer_max(least, digits_of((Natural)values.low, base));
    most += conversion->is_alternate ? 2 : 0;
    if (conversion->is_grouped)
        return some_length(printer, least, most * 2 * LONGEST_CHARACTER, EVIDENCE_NONE);
    return some_length(printer, least, most,
                       precision.high < LONGEST_TEXT ? EVIDENCE_LIBRARY : EVIDENCE_NONE);
}

static Term print_float(FormatPrinter *printer, const Conversion *conversion, Range precision) {
    enum { LONGEST_EXPONENT = 7, MOST_DIGITS = 4933, HEXADECIMAL_DIGITS = 30 };
    Value value = take_argument(printer).value;
    Integer digits = 2 + LONGEST_EXPONENT;
    if (conversion->letter == 'f' || conversion->letter == 'F') {
        Real real = value.type.kind == TYPE_FLOAT
                        ? symbol_bounds(&printer->run->state.numbers, value.term.symbol)->real
                        : real_full();
        double largest = fmax(fabs(real.low), fabs(real.high));
        digits = largest < 1e18 ? integer_max(digits_of((Natural)largest + 1, 10), 3) : MOST_DIGITS;
    }
    Integer fraction = precision.high;
    if (precision.low < 0)
        fraction = integer_max(
            fraction, conversion->letter == 'a' || conversion->letter == 'A' ? HEXADECIMAL_DIGITS : 6);
    // A locale may make the point a multibyte character.
    Integer point = 4;
    Integer most =
        1 + digits + point + fraction + (conversion->letter == 'a' || conversion->letter == 'A' ? 2 : 0);
    return some_length(printer, 1, conversion->is_grouped ? most * 2 * LONGEST_CHARACTER : most,
                       EVIDENCE_NONE);
}

static Term print_string(FormatPrinter *printer, const Conversion *conversion, Range precision, Term limit) {
    ContractRun *run = printer->run;
    Pointer string = take_argument(printer);
    bool is_limited = precision.low >= 0;
    if (string.value.type.kind != TYPE_POINTER) {
        format_give_up(run, false, false);
        return some_length(printer, 0, is_limited ? precision.high : LONGEST_TEXT, EVIDENCE_NONE);
    }
    unsigned unit = conversion->length == 'l' ? run->state.world->program->wchar_size : 1;
    // A limit on the wide characters that are printed does not limit the bytes that are read for them.
    bool has_limit = is_limited && unit >= printer->unit;
    run->may_stop_early = !has_limit && precision.high >= 0;
    // With a limit, even one that is never met, the string is not taken to have an end afterwards.
    Term any = term_constant(LARGEST_OFFSET / unit);
    Term length = run_string(run, &string, unit, has_limit ? &limit : run->may_stop_early ? &any : NULL);
    run->may_stop_early = false;
    if (unit == printer->unit && (is_limited || precision.high < 0))
        return length;
    Term most = term_times(&run->state.numbers, length, unit > printer->unit ? LONGEST_CHARACTER : 1);
    return run_choose(run, term_constant(0), most, EVIDENCE_NONE);
}

static Term store_count(FormatPrinter *printer, const Conversion *conversion) {
    ContractRun *run = printer->run;
    Pointer target = take_argument(printer);
    Term size = term_constant(format_integer_size(run->state.world->program, conversion));
    if (target.value.type.kind == TYPE_POINTER)
        memory_fill(&run->state, &target.value, run_access(run, &target, size, true), 1, NULL);
    else
        format_give_up(run, printer->has_list, true);
    return term_constant(0);
}

static Term read_field(FormatPrinter *printer, int64_t field) {
    if (field != FORMAT_FROM_ARGUMENT)
        return term_constant(field);
    Value value = take_argument(printer).value;
    if (value.type.kind == TYPE_INTEGER && value.type.bits <= 32)
        return value_exact(&printer->run->state, &value, true);
    return some_length(printer, INT32_MIN, INT32_MAX, EVIDENCE_NONE);
}

static Term print_value(FormatPrinter *printer, const Conversion *conversion, Term limit) {
    Range precision = term_bounds(&printer->run->state.numbers, limit).range;
    switch (conversion->letter) {
    case '%':
        return term_constant(1);
    case 'm':
        return some_length(printer, 0, LONGEST_TEXT, EVIDENCE_NONE);
    case 'n':
        return store_count(printer, conversion);
    case 's':
        return print_string(printer, conversion, precision, limit);
    case 'c':
        take_argument(printer);
        return conversion->length == 'l' ? some_length(printer, 0, LONGEST_CHARACTER, EVIDENCE_NONE)
                                         : term_constant(1);
    case 'p': {
        Pointer printed = take_argument(printer);
        memory_expose(&printer->run->state, &printed.value);
        return some_length(printer, 0, integer_max(precision.high, 16) + 3, EVIDENCE_NONE);
    }
    default:
        return (strchr("diouxX", conversion->letter) ? print_integer : print_float)(printer, conversion,
                                                                                    precision);
    }
}

static Term print_conversion(FormatPrinter *printer, const Conversion *conversion) {
    Numbers *numbers = &printer->run->state.numbers;
    Term width = read_field(printer, conversion->width),
         precision = read_field(printer, conversion->precision);
    Term length = print_value(printer, conversion, precision);
    if (conversion->width == FORMAT_NONE || conversion->letter == 'n')
        return length;
    // A negative width pads on the other side.
    Range widths = term_bounds(numbers, width).range;
    if (widths.low < 0 || conversion->letter == '%')
        width = some_length(printer, 0, integer_max(-widths.low, widths.high), EVIDENCE_NONE);
    return term_negate(term_minimum(numbers, term_negate(length), term_negate(width)));
}

static Term print_format(FormatPrinter *printer, const Conversions *conversions) {
    Numbers *numbers = &printer->run->state.numbers;
    Term total = term_constant(0);
    for (const Conversion *c = conversions->items; c < conversions->items + conversions->count; c++) {
        total = term_plus(total, c->text_before);
        if (c->letter)
            total = term_add(numbers, total, print_conversion(printer, c));
    }
    return total;
}

Term run_print(ContractRun *run, const Pointer *format, unsigned unit, bool has_list) {
    run_string(run, format, unit, NULL);
    const Targets *targets = format->value.targets;
    Term length = term_constant(0);
    for (uint32_t i = 0; i < targets->count; i++) {
        Conversions conversions = {0};
        if (!format_parse(run, &format->value, targets->items[i], unit, false, &conversions)) {
            format_give_up(run, has_list, true);
            return run_choose(run, term_constant(0), term_constant(LONGEST_TEXT), EVIDENCE_NONE);
        }
        // Of several formats only one applies, so what reading its arguments shows does not hold afterwards.
        State before = run->state;
        bool writes = false;
        for (size_t j = 0; j < conversions.count; j++)
            writes |= conversions.items[j].letter == 'n';
        Term one =
            print_format(&(FormatPrinter){run, unit, has_list, run->contract->parameter_count}, &conversions);
        if (targets->count == 1)
            return one;
        Bounds lengths = term_bounds(&run->state.numbers, one), others = term_bounds(&before.numbers, length);
        lengths = i == 0 ? lengths : bounds_join(&lengths, &others);
        run->state = before;
        if (writes)
            format_give_up(run, has_list, true);
        length = term_fresh(&run->state.numbers, &lengths);
    }
    for (uint32_t i = run->contract->parameter_count; i < run->call->operation->argument_count; i++)
        memory_expose(&run->state, &run->call->arguments[i]);
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        if (run->alarms[rule].verdict == VERDICT_ERROR && targets->count > 1)
            run->alarms[rule].verdict = VERDICT_WARNING;
    return length;
}

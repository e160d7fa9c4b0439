// What the scanf family writes.
#include "plugin/engine/library/format.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/merge_states.h"

#include <string.h>

enum { LONGEST_CHARACTER = 16 };

static int64_t scalar_size(const Program *program, const Conversion *conversion) {
    if (conversion->letter == 'p' || conversion->allocates)
        return program->pointer_bits / 8;
    if (strchr("diouxXn", conversion->letter))
        return format_integer_size(program, conversion);
    if (conversion->length == 0 || conversion->length == 'l')
        return conversion->length && program->long_double_size >= 8 ? 8 : 4;
    return program->long_double_size;
}

static void scan_text(ContractRun *run, const Conversion *conversion, const Pointer *target,
                      unsigned format_unit) {
    Numbers *numbers = &run->state.numbers;
    unsigned unit = conversion->length == 'l' ? run->state.world->program->wchar_size : 1;
    bool is_string = conversion->letter != 'c';
    Integer most = conversion->width > 0 ? conversion->width : 1;
    if (conversion->width <= 0 && is_string)
        most = INT32_MAX;
    most *= format_unit > unit ? LONGEST_CHARACTER : 1;
    Term count = run_choose(run, term_constant(1), term_constant(most), EVIDENCE_INPUT);
    Term bytes = term_times(numbers, count, unit);
    run_access(run, target, term_plus(bytes, is_string ? unit : 0), true);
    run_receive(run, &target->value, bytes);
    if (is_string)
        run_end_string(run, target, unit, count);
}

static void scan_conversion(ContractRun *run, const Conversion *conversion, const Pointer *target,
                            unsigned unit) {
    if (strchr("cs[", conversion->letter) && !conversion->allocates) {
        scan_text(run, conversion, target, unit);
        return;
    }
    Term size =
        run_access(run, target, term_constant(scalar_size(run->state.world->program, conversion)), true);
    if (conversion->letter == 'n')
        memory_fill(&run->state, &target->value, size, 1, NULL);
    else
        run_receive(run, &target->value, size);
}

static bool stores(const Conversion *conversion) {
    return conversion->letter && conversion->letter != '%' && !conversion->is_skipped;
}

// Text that changes its encoding may turn out invalid halfway, and a failed `%m` stores null.
static bool may_write_and_fail(const Conversion *conversion, unsigned format_unit) {
    return conversion->allocates ||
           (strchr("cs[", conversion->letter) && (conversion->length == 'l') != (format_unit > 1));
}

static bool has_pointer_for_each(const ContractRun *run, const Conversions *conversions) {
    uint32_t next = run->contract->parameter_count;
    for (size_t i = 0; i < conversions->count; i++)
        if (stores(&conversions->items[i]) && format_argument(run, next++).value.type.kind != TYPE_POINTER)
            return false;
    return true;
}

Term run_scan(ContractRun *run, const Pointer *format, unsigned unit, bool has_list) {
    run_string(run, format, unit, NULL);
    const Targets *targets = format->value.targets;
    Conversions conversions = {0};
    if (has_list || targets->count != 1 ||
        !format_parse(run, &format->value, targets->items[0], unit, true, &conversions) ||
        !has_pointer_for_each(run, &conversions)) {
        format_give_up(run, has_list, true);
        return run_choose(run, term_constant(-1), term_constant(INT32_MAX), EVIDENCE_NONE);
    }
    // It may stop before any conversion. Testing the result selects the memory that goes with it.
    Type type = {TYPE_INTEGER, 32, true};
    Value result = value_of_term(run_choose(run, term_constant(-1), term_constant(0), EVIDENCE_INPUT), type);
    Path all = {run->state, &result, run->call->operation->site};
    uint32_t next = run->contract->parameter_count;
    Integer stored = 0;
    for (const Conversion *c = conversions.items; c < conversions.items + conversions.count; c++) {
        if (!stores(c))
            continue;
        Pointer target = format_argument(run, next++);
        scan_conversion(run, c, &target, unit);
        stored += c->letter != 'n';
        Integer least = stored - may_write_and_fail(c, unit);
        Value count = value_of_term(
            run_choose(run, term_constant(least > 0 ? least : -1), term_constant(stored), EVIDENCE_INPUT),
            type);
        merge_paths(&(PathMerge){.value_count = 1}, &all,
                    &(Path){run->state, &count, run->call->operation->site});
    }
    run->state = all.state;
    return result.term;
}

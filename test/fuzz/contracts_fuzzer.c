// Reads the input as a user's contract file, and holds what is accepted to the promises of contract.h.
#include "plugin/program/contracts/contract.h"
#include "plugin/program/contracts/file.h"
#include "test/fuzz/input.h"

#include <string.h>

static void check_expression(const Expression *expression, unsigned names, unsigned depth) {
    require(depth < 32, "an expression is nested less than 32 deep");
    require(expression->kind != EXPRESSION_NAME || expression->name < names,
            "a name is bound before its use");
    for (size_t i = 0; i < MOST_BUILTIN_ARGUMENTS && expression->arguments[i]; i++)
        check_expression(expression->arguments[i], names, depth + 1);
}

// Returns the number of names that are bound after them.
static unsigned check_steps(Steps steps, unsigned names) {
    for (size_t i = 0; i < steps.count; i++) {
        check_expression(steps.steps[i].expression, names, 1);
        if (steps.steps[i].binds >= 0)
            names = (unsigned)steps.steps[i].binds + 1;
        require(names <= MOST_CONTRACT_NAMES, "the names are within their limit");
    }
    return names;
}

static void check_contract(const Contract *contract) {
    require(contract && contract->is_from_user, "each function of the file has the user's contract");
    unsigned names = check_steps(contract->steps, contract->parameter_count);
    for (size_t i = 0; i < contract->outcome_count; i++)
        check_steps(contract->outcomes[i], names);
}

static void read_contracts(Arena *arena, const char *path, Text content) {
    (void)content;
    const char *problem = NULL;
    Contracts *contracts = contracts_load(arena, &path, 1, &problem);
    if (!contracts) {
        require(problem && strstr(problem, path), "a problem names its file");
        return;
    }
    ContractFile file = read_contract_file(arena, path);
    for (size_t i = 0; i < file.entries.count; i++)
        for (size_t j = 0; j < file.entries.items[i].names.count; j++)
            check_contract(contracts_find(contracts, file.entries.items[i].names.items[j].text));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    with_file((Text){(const char *)bytes, size}, read_contracts);
    return 0;
}

#include "plugin/engine/interfaces/run/testimony.h"

static Arena *arena_of(const ModularRun *run) {
    return run->analyzer->world.symbols.space.arena;
}

void testify(ModularRun *run, const Testimony *testimony) {
    if (run->capture) {
        VECTOR_PUSH(arena_of(run), *run->capture, *testimony);
        return;
    }
    Entry entry = {.data = arena_copy(arena_of(run), testimony, sizeof *testimony),
                   .subject = testimony->site,
                   .kind = ENTRY_INTERFACE};
    VECTOR_PUSH(run->analyzer->log.arena, run->analyzer->log.entries, entry);
}

void demand(ModularRun *run, const Conjecture *proposal, unsigned weight) {
    if (run->model->is_guessing)
        testify(run, &(Testimony){.kind = TESTIMONY_DEMAND,
                                  .site = run->analyzer->world.symbols.site,
                                  .conjecture = arena_copy(arena_of(run), proposal, sizeof *proposal),
                                  .weight = weight});
}

void refute(ModularRun *run, Conjecture *conjecture) {
    if (is_alive(conjecture))
        testify(run, &(Testimony){.kind = TESTIMONY_DUTY,
                                  .site = run->analyzer->world.symbols.site,
                                  .rule = RULE_OUT_OF_BOUNDS,
                                  .verdict = VERDICT_UNPROVED,
                                  .conjecture = conjecture,
                                  .is_refutation = true});
}

void forget_reliance(World *world) {
    world->reliance = (Reliance){.facts = world->reliance.facts};
}

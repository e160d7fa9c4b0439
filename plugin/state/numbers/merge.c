#include "plugin/state/numbers/merge.h"

#include "plugin/state/numbers/assume.h"

// Relations are sought between all pairs of these, so their number is limited.
enum { MOST_RELATED_CHOICES = 12, MOST_VARYING = 16 };

typedef struct {
    Merge *merge;
    Numbers result;
    Dimension varying[MOST_VARYING];
    size_t varying_count;
} SymbolJoin;

static Symbols *symbols_of(const Merge *merge) {
    return merge->sides[LEFT]->symbols;
}

Merge merge_begin(Numbers *left, Numbers *right) {
    ASSERT(&left->symbols->assertions,
           left->symbols == right->symbols && left->is_reachable && right->is_reachable);
    SiteId site = left->symbols->site;
    return (Merge){.sides = {left, right}, .sites = {site, site}, .walk = ++left->symbols->walk};
}

bool merge_owns(const Merge *merge, Term term) {
    return merge->loop && term.symbol && symbol_at(symbols_of(merge), term.symbol)->loop == merge->loop;
}

static Choice *add_choice(Merge *merge, Term left, Term right, SlotKind kind) {
    Choice *choice = arena_allocate(symbols_of(merge)->space.arena, sizeof *choice);
    *choice = (Choice){.terms = {left, right}};
    choice->is_relational = kind <= SLOT_STRIDED && numbers_domain(merge->sides[LEFT])->is_relational;
    for (int side = LEFT; side < SIDE_COUNT; side++) {
        choice->bounds[side] = term_bounds(merge->sides[side], choice->terms[side]);
        if (term_is_constant(choice->terms[side]))
            choice->bounds[side].low.site = choice->bounds[side].high.site = merge->sites[side];
    }
    *(merge->last ? &merge->last->next : &merge->first) = choice;
    merge->last = choice;
    merge->choice_count++;
    return choice;
}

// A head symbol takes the back edge's value, if its place's stride allows that.
static bool reassign(Merge *merge, Term head, Term right, SlotKind kind) {
    Symbol *symbol = symbol_at(symbols_of(merge), head.symbol);
    Term value = right;
    if (symbol->mark == merge->walk ||
        (kind == SLOT_STRIDED && !term_divide_exactly(term_plus(right, -head.offset), head.scale, &value)))
        return false;
    symbol->mark = merge->walk;
    add_choice(merge, term_of(head.symbol), value, kind)->symbol = head.symbol;
    return true;
}

// Writes both terms as stride * quotient + phase, and returns that term without its symbol.
static Term factor_stride(Term *left, Term *right) {
    Integer stride = integer_gcd(integer_gcd(left->scale, right->scale), left->offset - right->offset);
    if (stride <= 1 || stride > INT32_MAX)
        return (Term){.scale = 1};
    Integer phase = left->offset - stride * integer_floor_divide(left->offset, stride);
    term_divide_exactly(term_plus(*left, -phase), stride, left);
    term_divide_exactly(term_plus(*right, -phase), stride, right);
    return (Term){.offset = phase, .scale = (int64_t)stride};
}

Term merge_terms(Merge *merge, Term left, Term right, SlotKind kind, Range limits) {
    if (merge_owns(merge, left)) {
        if (reassign(merge, left, right, kind))
            return left;
    } else if (term_equal(left, right) && (kind != SLOT_IDENTITY || !term_is_constant(left))) {
        return left;
    }
    Term result = kind == SLOT_STRIDED ? factor_stride(&left, &right) : (Term){.scale = 1};
    Choice *choice = add_choice(merge, left, right, kind);
    ASSERT(&symbols_of(merge)->assertions, choice->bounds[LEFT].is_real == choice->bounds[RIGHT].is_real);
    Bounds bounds = bounds_join(&choice->bounds[LEFT], &choice->bounds[RIGHT]);
    if (merge->loop && bounds.is_real)
        bounds = bounds_of_real(real_full(), NO_ORIGIN);
    else if (merge->loop)
        bounds = bounds_of(range_join(bounds.range, range_unscale(limits, result.scale)), NO_ORIGIN);
    choice->symbol = result.symbol = symbol_create(symbols_of(merge), &bounds);
    choice->is_new = true;
    Symbol *symbol = symbol_at(symbols_of(merge), choice->symbol);
    symbol->loop = merge->loop;
    if (merge->loop)
        VECTOR_PUSH(symbols_of(merge)->space.arena, merge->loop->symbols, choice->symbol);
    symbol->mark = merge->walk;
    merge->has_grown = true;
    return result;
}

static Bounds grow_bounds(Merge *merge, SymbolId id, const Bounds *left, const Bounds *right, Range limits) {
    if (!merge->loop)
        return bounds_join(left, right);
    if (bounds_include(left, right)) {
        bool is_low_loose =
            left->is_real ? left->real.low < right->real.low : left->range.low < right->range.low;
        bool is_high_loose =
            left->is_real ? left->real.high > right->real.high : left->range.high > right->range.high;
        merge->may_narrow |= (is_low_loose && left->low.evidence == EVIDENCE_WIDENED) ||
                             (is_high_loose && left->high.evidence == EVIDENCE_WIDENED);
        return *left;
    }
    merge->has_grown = true;
    if (!merge->widens)
        return bounds_join(left, right);
    Bounds widened = thresholds_widen(merge->loop, id, left, right, limits);
    ASSERT_IF_STRICT(&symbols_of(merge)->assertions, bounds_include(&widened, left));
    return widened;
}

Bounds merge_bounds(Merge *merge, const Bounds *left, const Bounds *right, Range limits) {
    return grow_bounds(merge, 0, left, right, limits);
}

static void add_varying(SymbolJoin *joining, SymbolId id) {
    if (joining->varying_count < MOST_VARYING)
        joining->varying[joining->varying_count++] = id;
}

// Assigns the choices on one side. A head symbol already has its value on the left.
static Numbers assign_choices(Merge *merge, int side) {
    Numbers numbers = *merge->sides[side];
    Workspace *space = &numbers.symbols->space;
    ArenaMark mark = arena_mark(space->scratch);
    Assignment *assignments = arena_allocate(space->scratch, merge->choice_count * sizeof *assignments);
    size_t count = 0;
    for (const Choice *choice = merge->first; choice; choice = choice->next) {
        if (!choice->is_relational || (side == LEFT && !choice->is_new))
            continue;
        Assignment *assignment = &assignments[count++];
        assignment->target = choice->symbol;
        if (!terms_to_linear(numbers.symbols, &choice->terms[side], 1, true, &assignment->value))
            terms_to_linear(numbers.symbols, &choice->terms[side], 1, false, &assignment->value);
        symbol_at(numbers.symbols, choice->symbol)->is_related = true;
        for (uint32_t i = 0; i < assignment->value.count; i++)
            symbol_at(numbers.symbols, assignment->value.dimensions[i])->is_related = true;
    }
    NumbersBox box = numbers_box(&numbers);
    if (count > 0)
        numbers.relations =
            space->domain->assign(space, (Shape){numbers.relations, &box.box}, assignments, count);
    arena_release(space->scratch, mark);
    for (const Choice *choice = merge->first; choice; choice = choice->next)
        if (choice->is_relational || merge->loop)
            numbers.refined = map_set(space->arena, numbers.refined, choice->symbol, &choice->bounds[side]);
    return numbers;
}

static bool is_needed(void *context, Dimension id) {
    const Merge *merge = context;
    return symbol_at(symbols_of(merge), id)->mark == merge->walk || merge->is_live(merge->liveness, id);
}

static void drop_dead_symbols(Merge *merge, Numbers *numbers) {
    if (!numbers->relations || !merge->is_live)
        return;
    NumbersBox box = numbers_box(numbers);
    numbers->relations = numbers_domain(numbers)->project(
        &numbers->symbols->space, (Shape){numbers->relations, &box.box}, is_needed, merge);
}

static bool join_refinement(void *context, uint32_t id, const void *left, const void *right) {
    SymbolJoin *joining = context;
    Merge *merge = joining->merge;
    const Symbol *symbol = symbol_at(symbols_of(merge), id);
    if (symbol->mark == merge->walk)
        return true;
    symbols_of(merge)->space.work++;
    if (!symbol->bounds.is_real && symbol->bounds.range.high > 1 && merge->is_live &&
        range_includes(range_of_type(66, true), symbol->bounds.range) && merge->is_live(merge->liveness, id))
        add_varying(joining, id);
    if (!left)
        return true;
    if (merge->loop) {
        if (bounds_include(left, right ? right : &symbol->bounds))
            return true;
        merge->has_grown = true;
    }
    if (right && !(merge->loop && merge->widens)) {
        Bounds both = bounds_join(left, right);
        numbers_set_bounds(&joining->result, id, &both);
    } else {
        joining->result.refined = map_set(numbers_arena(&joining->result), joining->result.refined, id, NULL);
    }
    return true;
}

static void grow_head_symbols(Merge *merge, Numbers *result) {
    for (const Choice *choice = merge->first; choice; choice = choice->next) {
        const Bounds *limits = &symbol_at(result->symbols, choice->symbol)->bounds;
        // The limits are part of the symbol's definition, so they must hold of all that it is assigned.
        Bounds right = bounds_meet(&choice->bounds[RIGHT], limits);
        if (bounds_are_empty(&right))
            right = *limits;
        Bounds grown = choice->is_new
                           ? bounds_join(&choice->bounds[LEFT], &right)
                           : grow_bounds(merge, choice->symbol, &choice->bounds[LEFT], &right, limits->range);
        numbers_set_bounds(result, choice->symbol, &grown);
    }
}

// Keeps the guessed relations that both sides satisfy, even where only their bounds imply them.
static void keep_guessed_relations(const Merge *merge, const Numbers sides[SIDE_COUNT], Numbers *result) {
    for (size_t i = 0; i < merge->loop->guesses.count; i++) {
        const Linear *form = &merge->loop->guesses.items[i].form;
        bool holds = form->count > 1;
        for (int side = LEFT; holds && side < SIDE_COUNT; side++) {
            Numbers numbers = sides[side];
            NumbersBox box = numbers_box(&numbers);
            Shape shape = {numbers.relations, &box.box};
            holds = numbers_domain(result)->bound(&result->symbols->space, shape, form).high <= 0;
        }
        if (holds)
            assume_in_domain(result, form, (Origin){EVIDENCE_WIDENED, 0}, (Origin){EVIDENCE_WIDENED, 0});
    }
}

static void merge_relations(SymbolJoin *joining, Numbers sides[SIDE_COUNT], bool has_new_relational) {
    Merge *merge = joining->merge;
    Workspace *space = &symbols_of(merge)->space;
    NumbersBox boxes[] = {numbers_box(&sides[LEFT]), numbers_box(&sides[RIGHT])};
    Shape left = {sides[LEFT].relations, &boxes[LEFT].box},
          right = {sides[RIGHT].relations, &boxes[RIGHT].box};
    if (merge->loop && !merge->has_grown && space->domain->includes(space, left.relations, right))
        return;
    merge->has_grown = true;
    if (merge->widens && !has_new_relational) {
        joining->result.relations = space->domain->widen(space, left, right);
    } else {
        for (size_t i = 0; i < joining->varying_count; i++)
            symbol_at(symbols_of(merge), joining->varying[i])->is_related = true;
        joining->result.relations =
            space->domain->join(space, left, right, joining->varying, joining->varying_count);
    }
    if (merge->loop && merge->widens)
        keep_guessed_relations(merge, sides, &joining->result);
}

static void record_junction(Merge *merge, const Numbers *result) {
    Junction *junction = arena_allocate(numbers_arena(result), sizeof *junction);
    *junction = (Junction){{*merge->sides[LEFT], *merge->sides[RIGHT]}, *result, merge->first, NULL};
    merge->junction = junction;
    for (Choice *choice = merge->first; choice; choice = choice->next) {
        Symbol *symbol = symbol_at(result->symbols, choice->symbol);
        choice->junction = junction;
        symbol->kind = SYMBOL_CHOICE;
        symbol->definition = choice;
    }
}

// Returns whether a new symbol is among the related ones.
static bool select_related_choices(SymbolJoin *joining) {
    bool has_new = false;
    for (Choice *choice = joining->merge->first; choice; choice = choice->next) {
        bool was_related =
            !choice->is_new && symbol_at(symbols_of(joining->merge), choice->symbol)->is_related;
        // A symbol that has relations must be assigned in the domain, or they would outlive its value.
        choice->is_relational = was_related || (choice->is_relational && choice->is_new &&
                                                joining->varying_count < MOST_RELATED_CHOICES);
        if (choice->is_relational)
            add_varying(joining, choice->symbol);
        has_new |= choice->is_relational && choice->is_new;
    }
    return has_new;
}

Numbers merge_finish(Merge *merge) {
    SymbolJoin joining = {.merge = merge, .result = *merge->sides[LEFT]};
    bool has_new_relational = select_related_choices(&joining);
    bool has_related_choices = joining.varying_count > 0;
    map_each_difference(merge->sides[LEFT]->refined, merge->sides[RIGHT]->refined, join_refinement, &joining);
    // A domain that keeps the sides apart also keeps their bounds.
    if (!has_related_choices && !numbers_domain(&joining.result)->decide)
        joining.varying_count = 0;
    if (merge->loop)
        grow_head_symbols(merge, &joining.result);
    if (numbers_domain(&joining.result)->is_relational &&
        (has_related_choices || merge->sides[LEFT]->relations != merge->sides[RIGHT]->relations)) {
        Numbers sides[] = {assign_choices(merge, LEFT), assign_choices(merge, RIGHT)};
        if (!merge->loop || has_new_relational)
            drop_dead_symbols(merge, &sides[LEFT]);
        drop_dead_symbols(merge, &sides[RIGHT]);
        merge_relations(&joining, sides, has_new_relational);
    }
    if (!merge->loop && merge->first)
        record_junction(merge, &joining.result);
    return joining.result;
}

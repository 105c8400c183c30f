/* Nothing in a case is passed over in silence. The grammar gives each line and key a scope, and
 * here is what each scope asks of a case. A file may serve several modes, so what it gives outside
 * its scope gets a note; an override was meant for this very run, and gets a warning. */
#include "formats/case/scope.h"

#include "lib/pd/law/horizon.h"

/* Whether a case is within a scope, and that scope in words. */
struct scope_test {
    bool is_met;
    const char *words;
};

static bool has_block(const struct script *script)
{
    for (size_t i = 0; i < script->count; i++)
        if (script->items[i].keyword == KEYWORD_BLOCK)
            return true;
    return false;
}

static struct scope_test test_of(enum scope scope, const struct script *script,
                                 const struct problem *problem)
{
    const bool is_dynamic = mode_traits(problem)->has_inertia;
    const bool by_k = problem->growth.by == GROWTH_BY_K;
    const bool is_free = !is_dynamic && !problem->has_window;
    const bool is_cohesive =
        is_dynamic ? problem_is_cohesive(problem) : problem_loop_is_cohesive(problem);
    const struct fatigue_settings *fatigue = &problem->fatigue;

    switch (scope) {
    case SCOPE_STATICS:
        return (struct scope_test){!is_dynamic, "the modes other than dynamic"};
    case SCOPE_DYNAMICS:
        return (struct scope_test){is_dynamic, "load mode=dynamic"};
    case SCOPE_FATIGUE:
        return (struct scope_test){mode_traits(problem)->is_cyclic, "load mode=fatigue"};
    case SCOPE_BY_K:
        return (struct scope_test){by_k, "growth by K"};
    case SCOPE_BY_PD:
        return (struct scope_test){!by_k, "PD, and these cracks grow by K"};
    case SCOPE_FREE_EXTENT:
        return (struct scope_test){is_free, "the static loop with no fixed window"};
    case SCOPE_WINDOWS:
        return (struct scope_test){!is_free || problem->pd.extent != EXTENT_BODY,
                                   "windows, and PD has the whole body"};
    case SCOPE_PAPERS_LAW:
        return (struct scope_test){!is_cohesive, "pd law=paper"};
    case SCOPE_FORMULA:
        return (struct scope_test){!fatigue->table.curve_count, "a law with no table of rates"};
    case SCOPE_WALKER:
        return (struct scope_test){fatigue->law == FATIGUE_WALKER, "law=walker"};
    case SCOPE_FORMAN:
        return (struct scope_test){fatigue->law == FATIGUE_FORMAN, "law=forman"};
    case SCOPE_ONE_CYCLE:
        return (struct scope_test){!has_block(script), "a case with no block"};
    case SCOPE_ALL:
        break;
    }
    return (struct scope_test){true, "every run"};
}

void scope_tell_unused(const struct script *script, const struct problem *problem, const char *name)
{
    for (size_t i = 0; i < script->count; i++) {
        const struct statement *s = &script->items[i];
        if (s->keyword == KEYWORD_NONE)
            continue;

        const char *keyword = keyword_name(s->keyword);
        const struct scope_test line = test_of(keyword_scope(s->keyword), script, problem);
        if (!line.is_met && name && s->line)
            report_note("%s:%zu: the line '%s' is not used; it is for %s", name, s->line, keyword,
                        line.words);

        for (size_t k = 0; k < MAX_KEYS; k++) {
            const struct scope_test test =
                line.is_met ? test_of(key_scope(s->keyword, k), script, problem) : line;
            if (!s->given[k] || test.is_met)
                continue;

            const char *key = key_name(s->keyword, k);
            if (s->overridden[k])
                report_warning("-s %s.%s is not used; it is for %s", keyword, key, test.words);
            else if (line.is_met && name)
                report_note("%s:%zu: %s= is not used; it is for %s", name, s->line, key,
                            test.words);
        }
    }
}

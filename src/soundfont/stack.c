/* Choosing among several banks, and falling back when none has a preset. */
#include "soundfont/stack.h"

#include "soundfont/hydra.h"
#include "soundfont/soundfont.h"

struct stack {
    struct resources *resources;
    const struct orchestra *orchestra;
    struct soundfont **fonts;
    size_t count;
    const char *top_path;
    const struct instrument *built_in[2][PROGRAM_COUNT]; /* programs, and then kits */
    const struct instrument *chosen[SOUNDFONT_DRUM_BANK + 1][PROGRAM_COUNT];
};

struct match {
    struct soundfont *font;
    const struct soundfont_preset *preset; /* or NULL */
};

static struct match search(const struct stack *stack, uint16_t bank, uint16_t program)
{
    struct match match = {0};
    for (size_t i = stack->count; !match.preset && i-- > 0;)
        match = (struct match){stack->fonts[i], soundfont_find(stack->fonts[i], bank, program)};
    return match;
}

static const struct instrument *choose(const struct stack *stack, struct preset preset,
                                       uint16_t bank)
{
    const struct instrument *own = orchestra_own_preset(stack->orchestra, preset);
    if (own != stack->built_in[preset.drums][preset.program])
        return own;
    struct match match = search(stack, bank, preset.program);
    if (match.preset)
        return soundfont_instrument(match.font, match.preset);

    match = preset.drums ? search(stack, bank, 0) : search(stack, 0, preset.program);
    const struct instrument *instrument =
        match.preset ? soundfont_instrument(match.font, match.preset) : own;
    if (instrument)
        diag_about(stack->resources->diag, SEVERITY_WARNING, stack->top_path,
                   "there is no program %d in bank %d%s; %s'%s' plays instead", preset.program + 1,
                   bank, stack->count > 1 ? ", here or in the files below" : "",
                   match.preset ? "" : "the built-in ", instrument->name);
    return instrument;
}

static const struct instrument *supply(void *context, struct preset preset)
{
    struct stack *stack = context;
    const uint16_t bank = preset.drums ? SOUNDFONT_DRUM_BANK : preset.variation % PROGRAM_COUNT;
    const struct instrument **chosen = &stack->chosen[bank][preset.program];
    if (!*chosen)
        *chosen = choose(stack, preset, bank);
    return *chosen;
}

bool stack_open(struct orchestra *orchestra, const char *const *paths, size_t count,
                struct resources *resources)
{
    if (count == 0)
        return true;
    struct stack *stack = arena_alloc(&resources->arena, 1, sizeof *stack);
    struct soundfont **fonts = arena_alloc(&resources->arena, count, sizeof(struct soundfont *));
    if (!stack || !fonts)
        return false;
    for (size_t i = 0; i < count; i++) {
        fonts[i] = soundfont_open(paths[i], (struct place){0}, resources);
        if (!fonts[i])
            return false;
    }
    stack->resources = resources;
    stack->orchestra = orchestra;
    stack->fonts = fonts;
    stack->count = count;
    stack->top_path = paths[count - 1];
    for (int drums = 0; drums < 2; drums++)
        for (int program = 0; program < PROGRAM_COUNT; program++)
            stack->built_in[drums][program] =
                orchestra_own_preset(orchestra, (struct preset){drums, 0, (uint8_t)program});
    orchestra->supplier = (struct supplier){supply, stack};
    return true;
}

const struct instrument *stack_stand_in(struct orchestra *orchestra,
                                        const struct instrument *instrument)
{
    struct stack *stack = orchestra->supplier.context;
    for (int program = 0; stack && program < PROGRAM_COUNT; program++) {
        const struct preset preset = {instrument->is_kit, 0, (uint8_t)program};
        if (stack->built_in[preset.drums][program] == instrument &&
            orchestra_own_preset(orchestra, preset) == instrument)
            return supply(stack, preset);
    }
    return instrument;
}

/* Engine layers, `use` and `soundfont` layers, and the settings that they have in common. */
#include "score/instruments/layers.h"

#include <math.h>
#include <string.h>

#include "base/limits.h"
#include "dsp/maths.h"
#include "score/instruments/settings.h"
#include "score/syntax/parser.h"
#include "soundfont/soundfont.h"

const struct parameter layer_parameters[LAYER_PARAMETER_COUNT] = {
    [LAYER_AMP] = {"amp", "1", "amplitude; the layer ends with the envelopes in it", FORM_SIGNAL,
                   .low = -1000, .high = 1000},
    [LAYER_PITCH] = {"pitch", "0", "semitones added to the note", FORM_SIGNAL, UNIT_SEMITONES, -256,
                     256},
    [LAYER_PAN] = {"pan", "0", "added to the part's pan", FORM_SIGNAL, .low = -2, .high = 2},
    [LAYER_TOUCH] = {"touch", "2", "the power of the velocity that scales the amplitude",
                     FORM_SIGNAL, .high = 16},
    [LAYER_KEYS] = {"keys", NULL, "the keys that it answers", FORM_RANGE | FORM_NUMBER, UNIT_KEY, 0,
                    131},
    [LAYER_VELOCITIES] = {"velocities", NULL, "the velocities that it answers",
                          FORM_RANGE | FORM_NUMBER, .high = 127},
    [LAYER_CHOKE] = {"choke", NULL, "a new note ends the part's sounding layers of this group",
                     FORM_NUMBER, .low = 1, .high = 9999},
};

enum {
    FONT_FILE,
    FONT_BANK,
    FONT_PROGRAM,
    FONT_PARAMETER_COUNT
};

static const struct parameter font_parameters[FONT_PARAMETER_COUNT] = {
    [FONT_FILE] = {"file", NULL, "an SF2 or SF3 file", FORM_FILE, .required = true},
    [FONT_BANK] = {"bank", "0", "the preset's bank; drum kits are in 128", FORM_NUMBER,
                   .high = UINT16_MAX},
    [FONT_PROGRAM] = {"program", "1", "the preset's program", FORM_NUMBER, .low = 1,
                      .high = PROGRAM_COUNT},
};

const struct engine layer_soundfont = {
    .name = "soundfont",
    .summary = "a preset of a SoundFont",
    .parameters = font_parameters,
    .parameter_count = FONT_PARAMETER_COUNT,
};

struct builder {
    struct definition *definition;
    struct scope *scope;
    ARRAY(struct layer) layers;
    bool reads_mod;
    bool uses_kit;
    uint8_t program;
};

/* The settings that every layer takes. */
struct common {
    struct setting settings[LAYER_PARAMETER_COUNT];
    struct setting_reader reader;
};

static bool is_among(const char *name, const struct parameter *parameters, size_t count,
                     struct suggestion *suggestion)
{
    for (size_t i = 0; i < count; i++) {
        if (parameters[i].hidden)
            continue;
        if (strcmp(parameters[i].name, name) == 0)
            return true;
        if (suggestion)
            suggestion_offer(suggestion, parameters[i].name);
    }
    return false;
}

/* `engine` is NULL for a `use`. */
static bool is_setting(const char *name, const struct engine *engine, struct suggestion *suggestion)
{
    return (engine && is_among(name, engine->parameters, engine->parameter_count, suggestion)) ||
           is_among(name, layer_parameters, LAYER_PARAMETER_COUNT, suggestion);
}

static bool check_names(struct scope *scope, const struct layer_syntax *syntax,
                        const struct engine *engine)
{
    bool ok = true;
    for (const struct assignment *given = syntax->assignments; given; given = given->next) {
        if (is_setting(given->name.text, engine, NULL))
            continue;
        struct suggestion suggestion = {.wrong = given->name.text};
        is_setting(given->name.text, engine, &suggestion);
        ok = diag_error_at(scope->diag, given->name.place, "%s has no setting '%s'%s",
                           engine ? engine->name : "use", given->name.text,
                           suggestion_phrase(&suggestion));
    }
    return ok;
}

static bool read_common(struct builder *builder, const struct layer_syntax *syntax,
                        struct common *common)
{
    common->reader =
        (struct setting_reader){builder->scope, syntax, .parameters = layer_parameters};
    if (!settings_read(&common->reader, LAYER_PARAMETER_COUNT, common->settings))
        return false;
    for (size_t i = LAYER_AMP; i <= LAYER_TOUCH; i++)
        builder->reads_mod |= common->reader.signals[i]->reads & READS_MOD;
    const struct setting *choke = &common->settings[LAYER_CHOKE];
    return choke->number == floor(choke->number) ||
           diag_error_at(builder->scope->diag, choke->place, "a choke group is a whole number");
}

static struct span narrow(struct span span, const struct setting *range)
{
    const struct setting *low = range->form == FORM_RANGE ? &range->items[0] : range;
    const struct setting *high = range->form == FORM_RANGE ? &range->items[1] : range;
    if (low->form == FORM_NUMBER)
        span.low = (uint8_t)maths_max(span.low, round(low->number));
    if (high->form == FORM_NUMBER)
        span.high = (uint8_t)maths_min(span.high, round(high->number));
    return span;
}

/* Adds `layer` under the common settings, unless they leave it no notes to answer. */
static bool add_layer(struct builder *builder, struct layer layer, const struct common *common)
{
    struct arena *arena = builder->scope->arena;
    const struct expr *const *signals = common->reader.signals;
    layer.keys = narrow(layer.keys, &common->settings[LAYER_KEYS]);
    layer.velocities = narrow(layer.velocities, &common->settings[LAYER_VELOCITIES]);
    if (layer.keys.low > layer.keys.high || layer.velocities.low > layer.velocities.high)
        return true;
    if (builder->layers.count == LIMIT_LAYERS)
        return diag_error_at(builder->scope->diag, common->reader.layer->name.place,
                             "this takes the instrument past the limit of %d layers", LIMIT_LAYERS);
    if (++builder->scope->library->layer_count > LIMIT_ALL_LAYERS)
        return diag_error_at(builder->scope->diag, common->reader.layer->name.place,
                             "this takes the score past the limit of %d layers", LIMIT_ALL_LAYERS);

    layer.amp =
        layer.amp ? expr_multiply(arena, layer.amp, signals[LAYER_AMP]) : signals[LAYER_AMP];
    layer.pitch =
        layer.pitch ? expr_add(arena, layer.pitch, signals[LAYER_PITCH]) : signals[LAYER_PITCH];
    layer.pan = layer.pan ? expr_add(arena, layer.pan, signals[LAYER_PAN]) : signals[LAYER_PAN];
    if (!layer.touch || common->settings[LAYER_TOUCH].given)
        layer.touch = signals[LAYER_TOUCH];
    if (common->settings[LAYER_CHOKE].given)
        layer.choke = (uint16_t)common->settings[LAYER_CHOKE].number;
    layer.wiring = NULL;
    return layer.amp && layer.pitch && layer.pan && array_push(&builder->layers, layer);
}

static bool add_layers(struct builder *builder, const struct instrument *used,
                       const struct common *common)
{
    builder->uses_kit |= used->is_kit;
    if (builder->layers.count == 0)
        builder->program = used->program;
    for (size_t i = 0; i < used->layer_count; i++)
        if (!add_layer(builder, used->layers[i], common))
            return false;
    return true;
}

static bool add_use(struct builder *builder, const struct layer_syntax *syntax)
{
    const struct instrument *used =
        layers_instrument(builder->scope, syntax->name, builder->definition);
    struct common common;
    return check_names(builder->scope, syntax, NULL) && read_common(builder, syntax, &common) &&
           used && add_layers(builder, used, &common);
}

static bool add_soundfont(struct builder *builder, const struct layer_syntax *syntax)
{
    struct scope *scope = builder->scope;
    struct setting_reader reader = {scope, syntax, .parameters = font_parameters};
    struct setting settings[FONT_PARAMETER_COUNT];
    struct common common;
    if (!check_names(scope, syntax, &layer_soundfont) || !read_common(builder, syntax, &common) ||
        !settings_read(&reader, FONT_PARAMETER_COUNT, settings))
        return false;
    for (size_t i = FONT_BANK; i <= FONT_PROGRAM; i++)
        if (settings[i].number != floor(settings[i].number))
            return diag_error_at(scope->diag, settings[i].place, "a %s is a whole number",
                                 font_parameters[i].name);

    const struct setting *file = &settings[FONT_FILE];
    struct soundfont *font = soundfont_open(file->path, file->place, scope->library->resources);
    if (!font)
        return false;
    const uint16_t bank = (uint16_t)settings[FONT_BANK].number;
    const uint16_t program = (uint16_t)settings[FONT_PROGRAM].number;
    const struct soundfont_preset *preset = soundfont_find(font, bank, program - 1);
    if (!preset)
        return diag_error_at(scope->diag, settings[FONT_PROGRAM].place,
                             "there is no program %d in bank %d; see 'neiro list -s %s'", program,
                             bank, file->path);
    const struct instrument *used = soundfont_instrument(font, preset);
    return used && add_layers(builder, used, &common);
}

static bool prepare_source(struct builder *builder, struct setting_reader *reader,
                           struct source_patch *source)
{
    struct arena *arena = builder->scope->arena;
    const struct engine *engine = source->engine;
    struct setting *settings = arena_alloc(arena, engine->parameter_count, sizeof *settings);
    if (!settings || !settings_read(reader, engine->parameter_count, settings))
        return false;
    for (size_t i = 0; i < engine->parameter_count; i++) {
        source->signals[i] = reader->signals[i];
        builder->reads_mod |= reader->signals[i] && reader->signals[i]->reads & READS_MOD;
    }
    source->settled_count = (uint32_t)reader->settled.count;
    source->settled = arena_copy(arena, reader->settled.items, reader->settled.count,
                                 sizeof(const struct expr *));
    source->patch = engine->prepare(settings, builder->scope->library->resources);
    return source->settled && source->patch;
}

static bool refuse_engine(struct scope *scope, struct name name)
{
    if (names_get(&scope->instruments, name.text) ||
        orchestra_find(&scope->library->orchestra, name.text))
        return diag_error_at(scope->diag, name.place,
                             "'%s' is an instrument, not an engine; write 'use %s'", name.text,
                             name.text);
    struct suggestion suggestion = {.wrong = name.text};
    suggestion_offer(&suggestion, layer_soundfont.name);
    for (size_t i = 0; engine_at(i); i++)
        suggestion_offer(&suggestion, engine_at(i)->name);
    return diag_error_at(scope->diag, name.place, "unknown engine '%s'%s", name.text,
                         suggestion_phrase(&suggestion));
}

static bool add_engine(struct builder *builder, const struct layer_syntax *syntax)
{
    struct scope *scope = builder->scope;
    if (strcmp(syntax->name.text, layer_soundfont.name) == 0)
        return add_soundfont(builder, syntax);
    const struct engine *engine = engine_find(syntax->name.text);
    if (!engine)
        return refuse_engine(scope, syntax->name);
    struct source_patch *source = arena_alloc(scope->arena, 1, sizeof *source);
    struct common common;
    if (!source || !check_names(scope, syntax, engine) || !read_common(builder, syntax, &common))
        return false;

    source->engine = engine;
    source->is_built_in = scope == scope->library->bank;
    struct setting_reader reader = {scope, syntax, .parameters = engine->parameters};
    const bool ok = prepare_source(builder, &reader, source);
    array_free(&reader.settled);
    const struct span all = {0, UINT8_MAX};
    const struct layer layer = {source, syntax->name.place, all, all, .vibrato = true};
    return ok && add_layer(builder, layer, &common);
}

bool layers_build(struct definition *definition)
{
    const struct statement *statement = definition->statement;
    struct scope *scope = definition->scope;
    if (statement->skimmed)
        statement = parse_skimmed(statement, scope->arena, scope->diag);
    if (!statement)
        return false;
    definition->statement = statement;
    if (!statement->layers)
        return diag_error_at(scope->diag, statement->name.place,
                             "an instrument needs a layer, such as fm { index = 2 }");
    struct builder builder = {.definition = definition, .scope = scope};
    bool ok = true;
    for (const struct layer_syntax *syntax = statement->layers; syntax; syntax = syntax->next)
        ok &= syntax->is_use ? add_use(&builder, syntax) : add_engine(&builder, syntax);
    for (size_t i = 0; i < builder.layers.count; i++)
        builder.layers.items[i].vibrato &= !builder.reads_mod;

    const struct instrument instrument = {
        .name = statement->name.text,
        .place = statement->place,
        .is_kit = builder.uses_kit,
        .program = builder.program,
        .layers = arena_copy(scope->arena, builder.layers.items, builder.layers.count,
                             sizeof(struct layer)),
        .layer_count = builder.layers.count,
    };
    array_free(&builder.layers);
    definition->instrument = arena_copy(scope->arena, &instrument, 1, sizeof instrument);
    return ok && instrument.layers && definition->instrument;
}

const struct instrument *layers_instrument(struct scope *scope, struct name name,
                                           const struct definition *within)
{
    const struct orchestra *orchestra = &scope->library->orchestra;
    const struct instrument *outer = orchestra_find(orchestra, name.text);
    struct definition *own = names_get(&scope->instruments, name.text);
    if (own && !(own == within && outer))
        return scope_resolve(own, name.place, layers_build) ? own->instrument : NULL;
    if (outer)
        return outer;

    struct suggestion suggestion = {.wrong = name.text};
    suggestion_offer_all(&suggestion, &scope->instruments);
    suggestion_offer_all(&suggestion, &orchestra->instruments);
    diag_at(scope->diag, SEVERITY_ERROR, name.place, "unknown instrument '%s'%s", name.text,
            suggestion.best ? suggestion_phrase(&suggestion) : "; 'neiro list' shows them all");
    return NULL;
}

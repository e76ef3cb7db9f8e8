/* Formatting and counting diagnostics. */
#include "base/diag.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/text.h"

/* A fixed buffer, so that reporting cannot itself run out of memory. */
enum {
    MESSAGE_BYTES = 2048
};

__attribute__((format(printf, 3, 0))) static void
deliver(struct diag *diag, struct diagnostic diagnostic, const char *format, va_list arguments)
{
    if (diag->hushed && *diag->hushed)
        return;
    char message[MESSAGE_BYTES];
    vsnprintf(message, sizeof message, format, arguments);
    diagnostic.message = message;

    if (diagnostic.severity == SEVERITY_WARNING && diag->strict)
        diagnostic.severity = SEVERITY_ERROR;
    diag->errors += diagnostic.severity == SEVERITY_ERROR;
    diag->warnings += diagnostic.severity == SEVERITY_WARNING;
    diag->report(diag->context, &diagnostic);
}

void diag_at(struct diag *diag, enum severity severity, struct place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    deliver(diag, (struct diagnostic){.severity = severity, .place = place}, format, arguments);
    va_end(arguments);

    const struct source *source = severity == SEVERITY_NOTE ? NULL : place.source;
    for (; source && source->included_at; source = source->included_at->source)
        diag_at(diag, SEVERITY_NOTE, *source->included_at, "in the file included here");
}

void diag_about(struct diag *diag, enum severity severity, const char *subject, const char *format,
                ...)
{
    va_list arguments;
    va_start(arguments, format);
    deliver(diag, (struct diagnostic){.severity = severity, .subject = subject}, format, arguments);
    va_end(arguments);
}

static void ignore(void *context, const struct diagnostic *diagnostic)
{
}

struct diag diag_silent(void)
{
    return (struct diag){.report = ignore};
}

struct place place_join(struct place first, struct place last)
{
    first.length = last.offset + last.length - first.offset;
    return first;
}

struct position place_position(struct place place)
{
    struct position position = {.line = 1, .column = 1};
    for (size_t i = 0; i < place.offset; i++) {
        const char byte = place.source->text[i];
        if (byte == '\n')
            position = (struct position){position.line + 1, 1, i + 1};
        else if (!text_is_continuation(byte))
            position.column++;
    }
    return position;
}

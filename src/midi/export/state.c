/* Telling of what MIDI cannot carry, once for each kind. */
#include "midi/export/state.h"

void export_warn(struct exporter *exporter, enum loss loss, const char *name)
{
    static const struct {
        const char *before;
        const char *after;
    } messages[LOSS_COUNT] = {
        [LOSS_INSTRUMENT] = {"MIDI cannot carry the instrument '",
                             "', or others outside General MIDI; the nearest programs stand in"},
        [LOSS_CHANNEL] = {"part '", "' takes several channels, because notes that sound together "
                                    "differ in their detuning or share a key"},
        [LOSS_NOTE] = {"part '", "' has too few channels for notes that differ in their detuning "
                                 "or share a key; some are out of tune or swap their lengths"},
        [LOSS_BEND] = {"part '", "' bends further than MIDI's 127 semitones"},
        [LOSS_CONTROL] = {"the control '",
                          "' is left out, as are all that select banks or device parameters"},
    };
    if (!exporter->warned[loss])
        diag_about(exporter->timeline->resources->diag, SEVERITY_WARNING, exporter->timeline->name,
                   "%s%s%s", messages[loss].before, name, messages[loss].after);
    exporter->warned[loss] = true;
}

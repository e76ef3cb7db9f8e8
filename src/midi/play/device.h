/* The state of the General MIDI synthesizer that stands at each port. */
#ifndef NEIRO_MIDI_PLAY_DEVICE_H
#define NEIRO_MIDI_PLAY_DEVICE_H

#include "midi/file/message.h"
#include "midi/play/recorder.h"
#include "timeline/portamento.h"

enum {
    PITCH_CLASSES = 12,
    TUNING_PROGRAMS = 128,
    NO_KEY = MIDI_KEYS,
};

/* The last reset decides how banks are numbered. */
enum standard {
    STANDARD_NONE,
    STANDARD_GM,
    STANDARD_GM2,
    STANDARD_GS,
    STANDARD_XG,
};

/* All of a channel that a reset restores, but for its controls. */
struct channel_setup {
    struct preset preset;
    uint8_t xg_effect_kit; /* from XG_FIRST_EFFECT_KIT, or 0; its preset is the first kit */
    bool is_drum_part;     /* unless a bank says otherwise */
    uint8_t bank;          /* these two wait for a program change */
    uint8_t bank_fine;
    uint16_t bend;
    uint16_t rpn;
    bool nrpn_selected; /* since the last RPN was */
    uint16_t parameters[MIDI_RPN_COUNT];
    int8_t key_shift;
    float scale[PITCH_CLASSES]; /* in semitones from equal temperament */
    bool is_mono;
    uint8_t portamento_time;
    uint8_t portamento_source; /* for the next note only, or NO_KEY */
};

struct key {
    note_id oldest_held; /* the rest of those held follow by `next_held` */
    note_id newest;      /* held or not; the rest is about this one */
    double pitch;        /* at which it started */
    float retuning;      /* since then */
    bool has_pressure;
};

struct channel {
    struct device *device;
    uint32_t part;
    uint8_t number; /* from 0 */
    struct channel_setup setup;
    float controls[CONTROL_COUNT];

    struct key keys[MIDI_KEYS];
    uint32_t held_count;
    bool has_key_pressure;
    uint8_t latest_key;
    note_id newest_uncut; /* the rest follow by `previous` */

    int64_t onset;          /* the frame of its latest note, or -1 */
    int64_t previous_onset; /* and the one before that frame */
    struct glide glide;
    double glide_origin; /* where the pitch stood as the notes at `onset` began */
};

struct note_links {
    note_id next_held; /* on the same key */
    note_id previous;  /* on the same channel */
};

struct device_setup {
    enum standard standard;
    double volume;        /* 0 to 1, before the square law */
    double fine_tuning;   /* semitones */
    double coarse_tuning; /* semitones */
};

struct device {
    struct recorder *recorder;
    struct arena *arena;
    struct note_links *links; /* by note_id, shared between the devices */
    struct device_setup setup;
    struct channel *channels[MIDI_CHANNELS]; /* NULL for those that play no note in the file */

    /* Each key's semitones from equal temperament, or NULL. A reset leaves them, as they are stored
     * data rather than settings. */
    double *tunings[TUNING_PROGRAMS];
};

#endif

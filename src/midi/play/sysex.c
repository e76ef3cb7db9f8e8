/* Resets, master volume and tuning, and the parameters of parts. */
#include "midi/play/sysex.h"

#include "midi/play/channel.h"
#include "midi/play/keys.h"

enum maker {
    MAKER_ROLAND = 0x41,
    MAKER_YAMAHA = 0x43,
    MAKER_UNIVERSAL = 0x7E,
    MAKER_UNIVERSAL_REAL_TIME = 0x7F,
};

/* Both sub-IDs. */
enum universal {
    MASTER_VOLUME = 0x0401,
    MASTER_FINE_TUNING = 0x0403,
    MASTER_COARSE_TUNING = 0x0404,
    TUNING_DUMP = 0x0801,
    TUNING_OF_KEYS = 0x0802,
    TUNING_DUMP_IN_BANK = 0x0804,
    TUNING_OF_KEYS_IN_BANK = 0x0807,
    SCALE_IN_BYTES = 0x0808,
    SCALE_IN_WORDS = 0x0809,
    GM_ON = 0x0901,
    GM_OFF = 0x0902,
    GM2_ON = 0x0903,
};

enum {
    UNIVERSAL_HEADER_BYTES = 4,
    TUNING_NAME_BYTES = 16,
    PITCH_BYTES = 3,
    CHANNEL_MASK_BYTES = 3,
    ADDRESS_BYTES = 3,

    GS_HEADER_BYTES = 4,
    GS_MODEL = 0x42,
    GS_DATA_SET = 0x12,
    XG_HEADER_BYTES = 3,
    XG_MODEL = 0x4C,
    XG_PARAMETER_CHANGE = 0x10,

    MASTER_TUNE_NIBBLES = 4,
    MASTER_TUNE_CENTRE = 0x400, /* in tenths of a cent */
};

/* GS and XG keep much the same parameters, at addresses of their own. */
struct address_map {
    enum standard standard;
    uint32_t resets[2];
    uint32_t master_tune;
    uint32_t master_volume;
    uint32_t master_key_shift;
    uint32_t first_part; /* the middle byte counts on from here */
    uint8_t channel_of_part[MIDI_CHANNELS];
    uint8_t drums; /* these three are the last byte, within a part */
    uint8_t key_shift;
    uint8_t scale;
};

static const struct address_map gs_map = {
    .standard = STANDARD_GS,
    .resets = {0x40007F, 0x00007F},
    .master_tune = 0x400000,
    .master_volume = 0x400004,
    .master_key_shift = 0x400005,
    .first_part = 0x401000,
    .channel_of_part = {9, 0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 15},
    .drums = 0x15,
    .key_shift = 0x16,
    .scale = 0x40,
};

static const struct address_map xg_map = {
    .standard = STANDARD_XG,
    .resets = {0x00007E, 0x00007F},
    .master_tune = 0x000000,
    .master_volume = 0x000004,
    .master_key_shift = 0x000006,
    .first_part = 0x080000,
    .channel_of_part = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
    .drums = 0x07,
    .key_shift = 0x08,
    .scale = 0x41,
};

static bool for_each_channel(struct device *device, bool (*action)(struct channel *))
{
    for (size_t i = 0; i < MIDI_CHANNELS; i++)
        if (device->channels[i] &&
            !(recorder_visit(device->recorder) && action(device->channels[i])))
            return false;
    return true;
}

static bool reset(struct device *device, enum standard standard)
{
    device->setup = (struct device_setup){.standard = standard, .volume = 1};
    return for_each_channel(device, channel_reset);
}

static bool set_master(struct device *device, double *setting, double value)
{
    *setting = value;
    return for_each_channel(device, channel_refresh);
}

static double semitones_of_byte(uint8_t cents)
{
    return (cents - MIDI_DATA_CENTRE) / 100.0;
}

static double semitones_of_word(uint8_t high, uint8_t low)
{
    return (double)midi_word(high, low) / MIDI_BEND_CENTRE - 1;
}

static bool tune_class(struct channel *channel, uint32_t pitch_class, double semitones,
                       bool at_once)
{
    float *tuning = &channel->setup.scale[pitch_class];
    if (!recorder_visit(channel->device->recorder))
        return false;
    if (*tuning == (float)semitones)
        return true;
    *tuning = (float)semitones;
    for (uint32_t key = pitch_class; at_once && key < MIDI_KEYS; key += PITCH_CLASSES)
        if (!keys_retune(channel, (uint8_t)key))
            return false;
    return true;
}

static bool tune_scale(struct device *device, const uint8_t *data, size_t size, size_t width,
                       bool at_once)
{
    if (size < CHANNEL_MASK_BYTES + PITCH_CLASSES * width)
        return true;
    const unsigned mask = (unsigned)data[0] << 14 | midi_word(data[1], data[2]);
    for (uint32_t pitch_class = 0; pitch_class < PITCH_CLASSES; pitch_class++) {
        const uint8_t *entry = data + CHANNEL_MASK_BYTES + pitch_class * width;
        const double semitones =
            width == 1 ? semitones_of_byte(entry[0]) : semitones_of_word(entry[0], entry[1]);
        for (size_t i = 0; i < MIDI_CHANNELS; i++)
            if (mask >> i & 1 && device->channels[i] &&
                !tune_class(device->channels[i], pitch_class, semitones, at_once))
                return false;
    }
    return true;
}

/* A pitch is a key and a 14-bit fraction of a semitone. The highest of all means no change. */
static bool tune_key(struct device *device, uint8_t program, uint8_t key, const uint8_t *pitch,
                     bool at_once)
{
    const uint16_t fraction = midi_word(pitch[1], pitch[2]);
    if (pitch[0] == MIDI_DATA_MAX && fraction == MIDI_WORD_MAX)
        return true;
    double **tuning = &device->tunings[program];
    if (!*tuning)
        *tuning = arena_alloc(device->arena, MIDI_KEYS, sizeof **tuning);
    if (!*tuning)
        return false;
    (*tuning)[key] = pitch[0] - key + fraction / (MIDI_WORD_MAX + 1.0);
    for (size_t i = 0; at_once && i < MIDI_CHANNELS; i++)
        if (device->channels[i] &&
            !(recorder_visit(device->recorder) && keys_retune(device->channels[i], key)))
            return false;
    return true;
}

/* The program, a count, and then each key with its pitch. */
static bool tune_keys(struct device *device, const uint8_t *data, size_t size, bool at_once)
{
    const size_t entry_bytes = 1 + PITCH_BYTES;
    if (size < 2 || size < 2 + data[1] * entry_bytes)
        return true;
    for (size_t i = 0; i < data[1]; i++) {
        const uint8_t *entry = data + 2 + i * entry_bytes;
        if (!tune_key(device, data[0], entry[0], entry + 1, at_once))
            return false;
    }
    return true;
}

/* The program, its name, and then every key's pitch. */
static bool load_tuning(struct device *device, const uint8_t *data, size_t size)
{
    const size_t first = 1 + TUNING_NAME_BYTES;
    if (size < first + (size_t)MIDI_KEYS * PITCH_BYTES)
        return true;
    for (size_t key = 0; key < MIDI_KEYS; key++)
        if (!tune_key(device, data[0], (uint8_t)key, data + first + key * PITCH_BYTES, false))
            return false;
    return true;
}

static bool obey_universal(struct device *device, const uint8_t *bytes, size_t total)
{
    const bool real_time = bytes[0] == MAKER_UNIVERSAL_REAL_TIME;
    const int kind = bytes[2] << 8 | bytes[3];
    const uint8_t *data = bytes + UNIVERSAL_HEADER_BYTES;
    const size_t size = total - UNIVERSAL_HEADER_BYTES;
    struct device_setup *setup = &device->setup;

    /* The same sub-IDs mean other things in the other kind of message. */
    if (!real_time && kind >= GM_ON && kind <= GM2_ON)
        return reset(device, kind == GM_OFF  ? STANDARD_NONE
                             : kind == GM_ON ? STANDARD_GM
                                             : STANDARD_GM2);
    if (size < 2)
        return true;
    if (real_time && kind == MASTER_VOLUME)
        return set_master(device, &setup->volume,
                          (double)midi_word(data[1], data[0]) / MIDI_WORD_MAX);
    if (real_time && kind == MASTER_FINE_TUNING)
        return set_master(device, &setup->fine_tuning, semitones_of_word(data[1], data[0]));
    if (real_time && kind == MASTER_COARSE_TUNING)
        return set_master(device, &setup->coarse_tuning, data[1] - MIDI_DATA_CENTRE);
    if (kind == SCALE_IN_BYTES || kind == SCALE_IN_WORDS)
        return tune_scale(device, data, size, kind == SCALE_IN_BYTES ? 1 : 2, real_time);

    /* There is one bank of tunings, which answers to any number. */
    const size_t bank_bytes = kind == TUNING_DUMP_IN_BANK || kind == TUNING_OF_KEYS_IN_BANK;
    if (kind == TUNING_DUMP || kind == TUNING_DUMP_IN_BANK)
        return load_tuning(device, data + bank_bytes, size - bank_bytes);
    if (kind == TUNING_OF_KEYS || kind == TUNING_OF_KEYS_IN_BANK)
        return tune_keys(device, data + bank_bytes, size - bank_bytes, real_time);
    return true;
}

static bool write_part(struct channel *channel, const struct address_map *map, uint32_t offset,
                       uint8_t value)
{
    if (offset == map->drums)
        return channel_set_drums(channel, value != 0);
    if (offset == map->key_shift) {
        channel->setup.key_shift = (int8_t)(value - MIDI_DATA_CENTRE);
        return channel_refresh(channel);
    }
    const uint32_t pitch_class = offset - map->scale;
    return pitch_class >= PITCH_CLASSES ||
           tune_class(channel, pitch_class, semitones_of_byte(value), true);
}

static bool write_byte(struct device *device, const struct address_map *map, uint32_t address,
                       uint8_t value)
{
    /* A value of 127 at GS's reset leaves GS. */
    if (address == map->resets[0] || address == map->resets[1])
        return reset(device, value == MIDI_DATA_MAX ? STANDARD_NONE : map->standard);
    if (address == map->master_volume)
        return set_master(device, &device->setup.volume, (double)value / MIDI_DATA_MAX);
    if (address == map->master_key_shift)
        return set_master(device, &device->setup.coarse_tuning, value - MIDI_DATA_CENTRE);
    const uint32_t part = (address - map->first_part) >> 8;
    struct channel *channel =
        part < MIDI_CHANNELS ? device->channels[map->channel_of_part[part]] : NULL;
    return !channel || write_part(channel, map, address & 0xFF, value);
}

/* An address, and then the bytes to store from there on. */
static bool write_parameters(struct device *device, const struct address_map *map,
                             const uint8_t *data, size_t size)
{
    if (size <= ADDRESS_BYTES)
        return true;
    const uint32_t address = (uint32_t)(data[0] << 16 | data[1] << 8 | data[2]);
    const uint8_t *values = data + ADDRESS_BYTES;
    const size_t count = size - ADDRESS_BYTES;
    if (address == map->master_tune && count >= MASTER_TUNE_NIBBLES) {
        int tune = 0;
        for (size_t i = 0; i < MASTER_TUNE_NIBBLES; i++)
            tune = tune << 4 | (values[i] & 0xF);
        const double semitones = maths_clamp((tune - MASTER_TUNE_CENTRE) / 1000.0, -1, 1);
        if (!set_master(device, &device->setup.fine_tuning, semitones))
            return false;
    }
    for (uint32_t i = 0; i < count && data[2] + i <= MIDI_DATA_MAX; i++)
        if (!write_byte(device, map, address + i, values[i]))
            return false;
    return true;
}

bool sysex_obey(struct device *device, const uint8_t *bytes, size_t size)
{
    if (size < UNIVERSAL_HEADER_BYTES)
        return true;
    if (bytes[0] == MAKER_UNIVERSAL || bytes[0] == MAKER_UNIVERSAL_REAL_TIME)
        return obey_universal(device, bytes, size);
    if (bytes[0] == MAKER_ROLAND && bytes[2] == GS_MODEL && bytes[3] == GS_DATA_SET &&
        size > GS_HEADER_BYTES) {
        const size_t checksum_bytes = 1;
        return write_parameters(device, &gs_map, bytes + GS_HEADER_BYTES,
                                size - GS_HEADER_BYTES - checksum_bytes);
    }
    if (bytes[0] == MAKER_YAMAHA && (bytes[1] & 0xF0) == XG_PARAMETER_CHANGE &&
        bytes[2] == XG_MODEL)
        return write_parameters(device, &xg_map, bytes + XG_HEADER_BYTES, size - XG_HEADER_BYTES);
    return true;
}

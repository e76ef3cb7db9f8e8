/* Our formats in libsndfile's terms. */
#include "audio/format.h"

#include <math.h>
#include <string.h>
#include <strings.h>

const char *const container_names[] = {"wav", "aiff", "flac", "ogg", "mp3", "raw", NULL};

static const int containers[] = {
    SF_FORMAT_WAV,
    SF_FORMAT_AIFF,
    SF_FORMAT_FLAC,
    SF_FORMAT_OGG | SF_FORMAT_VORBIS,
    SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III,
    SF_FORMAT_RAW | SF_ENDIAN_LITTLE,
};

bool container_of_path(const char *path, enum container *container)
{
    static const struct {
        const char *extension;
        enum container container;
    } others[] = {{"aif", CONTAINER_AIFF}, {"oga", CONTAINER_OGG}, {"pcm", CONTAINER_RAW}};
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot && i < COUNT_OF(containers) + COUNT_OF(others); i++) {
        const size_t other = i - COUNT_OF(containers);
        const bool main = i < COUNT_OF(containers);
        if (strcasecmp(dot + 1, main ? container_names[i] : others[other].extension) == 0) {
            *container = main ? (enum container)i : others[other].container;
            return true;
        }
    }
    return false;
}

static int code_of(const struct audio_format *format)
{
    static const int encodings[] = {SF_FORMAT_PCM_16, SF_FORMAT_PCM_24, SF_FORMAT_PCM_32,
                                    SF_FORMAT_FLOAT};
    const int container = containers[format->container];
    if (format->code)
        return format->code;
    return container & SF_FORMAT_SUBMASK ? container : container | encodings[format->encoding];
}

int format_integer_bits(int code)
{
    switch (code & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_FLOAT:
    case SF_FORMAT_DOUBLE:
    case SF_FORMAT_VORBIS:
    case SF_FORMAT_OPUS:
    case SF_FORMAT_MPEG_LAYER_III:
        return 0;
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
        return 8;
    case SF_FORMAT_PCM_24:
    case SF_FORMAT_ALAC_24:
        return 24;
    case SF_FORMAT_PCM_32:
    case SF_FORMAT_ALAC_32:
        return 32;
    default:
        return 16;
    }
}

double audio_format_step(const struct audio_format *format)
{
    const int bits = format_integer_bits(code_of(format));
    return bits ? ldexp(1, 1 - bits) : 0;
}

void audio_format_inherit(struct audio_format *format, int32_t code, const char *path)
{
    format->code = code;
    if (!container_of_path(path, &format->container))
        return;
    const int container = containers[format->container];
    const int old = code & SF_FORMAT_TYPEMASK;
    if (old == (container & SF_FORMAT_TYPEMASK) ||
        (old == SF_FORMAT_WAVEX && container == SF_FORMAT_WAV))
        return;
    const SF_INFO moved = {0, format->rate, format->channels,
                           container | (code & SF_FORMAT_SUBMASK)};
    const bool keeps = !(container & SF_FORMAT_SUBMASK) && sf_format_check(&moved) &&
                       (code & SF_FORMAT_SUBMASK) < SF_FORMAT_VORBIS;
    format->code = keeps ? moved.format : 0;
    format->encoding = ENCODING_24;
}

/* Three rates, their halves and their quarters. */
static bool is_mpeg_rate(int32_t rate)
{
    for (int64_t full = rate; full <= (int64_t)4 * rate; full *= 2)
        if (full == 32000 || full == 44100 || full == 48000)
            return true;
    return false;
}

bool format_describe(const struct audio_format *format, struct output *output, SF_INFO *info)
{
    const int64_t header_room = 8192;
    *info = (SF_INFO){0, format->rate, format->channels, code_of(format)};
    const int type = info->format & SF_FORMAT_TYPEMASK;
    const int bits = format_integer_bits(info->format);
    const int sample_bytes = bits                                                     ? bits / 8
                             : (info->format & SF_FORMAT_SUBMASK) == SF_FORMAT_DOUBLE ? 8
                                                                                      : 4;
    const bool huge = format->frames * format->channels * sample_bytes > UINT32_MAX - header_room;
    if (huge && (type == SF_FORMAT_WAV || type == SF_FORMAT_WAVEX))
        info->format = SF_FORMAT_RF64 | (info->format & SF_FORMAT_SUBMASK);
    if (huge && type == SF_FORMAT_AIFF)
        return diag_error(output->diag, output->name,
                          "this passes AIFF's limit of 4 GiB; WAV has none");
    if (type == SF_FORMAT_FLAC && (bits == 0 || bits == 32))
        return diag_error(output->diag, output->name, "FLAC takes 16 or 24 bits");
    if (type == SF_FORMAT_MPEG && !is_mpeg_rate(format->rate))
        return diag_error(
            output->diag, output->name,
            "MP3 takes sample rates of 32000, 44100 and 48000, their halves and their quarters");
    return true;
}

/* The end of a loop fades into its lead-in, the sound that leads up to its start. Two waves out of
 * phase would cancel in that fade, so the end first moves to where they agree, and the fade makes
 * up for the power that is lost still. */
#include "engine/sampler/seam.h"

#include <math.h>
#include <string.h>

#include "dsp/maths.h"

enum {
    LONGEST_FADE = 8192, /* frames, which bounds the searches at any rate */
    MOST_COMPARED = 1024,
    JOINT_FRAMES = 32,
};

static const double fade_seconds = 0.02;  /* half of the longest period */
static const double plain_corner = 1.1;   /* of the sharpest one elsewhere */
static const double periodic = 0.9;       /* a correlation, as are the next three */
static const double related = 0.6;        /* enough to be worth aligning */
static const double identical = 0.995;    /* where a maker has joined the loop */
static const double most_opposed = -0.75; /* bounds a fade's gain to 9 dB */

struct joiner {
    struct seam seam;
    int64_t longest; /* the fade of a long loop */
    int64_t fade;
    double offsets[2]; /* DC, which would pass for likeness */
};

/* The energies of two stretches, and the sum of their products. */
struct overlap {
    double first;
    double second;
    double shared;
};

/* Of the `frames` before two places, weighted toward the middle, where a fade has most of both. */
static void add_overlap(struct overlap *sums, const struct joiner *joiner, int32_t side,
                        int64_t first, int64_t second, int64_t frames)
{
    const float *samples = joiner->seam.sides[side];
    for (int64_t back = 1; back <= frames; back += 1 + frames / MOST_COMPARED) {
        const double arch = (double)(back * (frames + 1 - back));
        const double a = arch * (samples[first - back] - joiner->offsets[side]);
        const double b = arch * (samples[second - back] - joiner->offsets[side]);
        sums->first += a * a;
        sums->second += b * b;
        sums->shared += a * b;
    }
}

static struct overlap compare(const struct joiner *joiner, int64_t first, int64_t second,
                              int64_t frames)
{
    struct overlap sums = {0};
    for (int32_t side = 0; side < joiner->seam.channels; side++)
        add_overlap(&sums, joiner, side, first, second, frames);
    return sums;
}

/* 1 for the same shape. */
static double correlation(struct overlap sums)
{
    return sums.shared / sqrt(maths_max(sums.first * sums.second, 1e-200));
}

/* 1 for the same shape at the same level. */
static double likeness(struct overlap sums)
{
    return 2 * sums.shared / maths_max(sums.first + sums.second, 1e-100);
}

static double match(const struct joiner *joiner, int64_t first, int64_t second)
{
    return correlation(compare(joiner, first, second, joiner->fade));
}

/* Where the lead-in ends, or 0 if there is none. If the loop starts with the file or with the note,
 * a periodic sound has a stand-in some whole periods later. */
static int64_t find_lead_in(const struct joiner *joiner)
{
    const int64_t start = joiner->seam.start;
    const int64_t fade = joiner->fade;
    const int64_t last = min_i64(start + fade + 2 * joiner->longest, joiner->seam.length - fade);
    int64_t stand_in = 0;
    double best = periodic;
    for (int64_t at = start + fade; at <= last; at++) {
        const double found = match(joiner, start + fade, at + fade);
        if (found > best) {
            best = found;
            stand_in = at;
        }
    }
    const bool real =
        start >= fade && (!stand_in || likeness(compare(joiner, start, stand_in, fade)) > related);
    return real ? start : stand_in;
}

/* The nearest end that suits the lead-in about as well as any, or 0 if none suits it. That is half
 * a period away at most, or a whole one where the file ends. */
static int64_t find_end(const struct joiner *joiner, int64_t lead_in)
{
    const int64_t end = joiner->seam.end;
    const int64_t reach = min_i64(2 * joiner->longest, (end - joiner->seam.start) / 3);
    const int64_t last = min_i64(end + reach / 2, joiner->seam.length);
    const int64_t first = last - reach;
    double best = -1;
    for (int64_t at = first; at <= last; at++)
        best = maths_max(best, match(joiner, lead_in, at));
    if (best < related)
        return 0;
    const double enough = best - 0.01 - (1 - best) / 4;
    int64_t at = end;
    for (int64_t i = 1; at < first || at > last || match(joiner, lead_in, at) < enough; i++)
        at = end + (i % 2 ? -(i + 1) / 2 : i / 2);
    const int64_t onward = at < end ? -1 : 1;
    while (at != end && at > first && at < last &&
           match(joiner, lead_in, at + onward) > match(joiner, lead_in, at))
        at += onward;
    return at;
}

/* The largest second difference within a stretch. */
static double sharpest_corner(const float *samples, int64_t first, int64_t end)
{
    double sharpest = 0;
    for (const float *at = samples + first; at + 2 < samples + end; at++)
        sharpest = maths_max(sharpest, fabsf(at[2] - 2 * at[1] + at[0]));
    return sharpest;
}

/* Whether the seam is no sharper than the sound on either side of it. */
static bool is_smooth(const struct joiner *joiner)
{
    const struct seam *seam = &joiner->seam;
    const int64_t near = min_i64(2 * joiner->longest, seam->end - seam->start);
    for (int32_t side = 0; side < seam->channels; side++) {
        const float *x = seam->sides[side];
        const float joint[] = {x[seam->end - 2], x[seam->end - 1], x[seam->start],
                               x[seam->start + 1]};
        const double sharpest =
            maths_max(sharpest_corner(x, max_i64(seam->start - 2, 0), seam->start + near),
                      sharpest_corner(x, seam->end - near, min_i64(seam->end + 2, seam->length)));
        if (sharpest_corner(joint, 0, 4) > plain_corner * sharpest)
            return false;
    }
    return true;
}

/* Whether the sound is the same just before both ends, or just after them. */
static bool is_joined(const struct joiner *joiner)
{
    const struct seam *seam = &joiner->seam;
    for (int64_t past = 0; past <= JOINT_FRAMES; past += JOINT_FRAMES)
        if (seam->start + past >= JOINT_FRAMES && seam->end + past <= seam->length &&
            likeness(compare(joiner, seam->start + past, seam->end + past, JOINT_FRAMES)) >
                identical)
            return true;
    return false;
}

/* How far the loop's start is from where its end was heading. At the file's end that is a guess, so
 * it counts only if it stands out from the recording's own corners. */
static float step_at_seam(const struct seam *seam, const float *samples)
{
    const float *end = samples + seam->end;
    if (seam->end < seam->length)
        return samples[seam->start] - end[0];
    const float step = samples[seam->start] - 2 * end[-1] + end[-2];
    return fabsf(step) > plain_corner * sharpest_corner(samples, seam->start, seam->end) ? step : 0;
}

static void spread_step(float *end, int64_t fade, float step)
{
    for (int64_t back = 1; back <= fade; back++)
        end[-back] += step * (float)maths_smoothstep(1 - (double)back / (double)fade);
}

/* The level passes from the one stretch's to the other's, however alike the two are. */
static void cross_fade(const struct joiner *joiner, int32_t side, int64_t lead_in, int64_t end)
{
    float *samples = joiner->seam.sides[side];
    const int64_t fade = joiner->fade;
    const double offset = joiner->offsets[side];
    struct overlap sums = {0};
    add_overlap(&sums, joiner, side, end, lead_in, fade);
    const double unlike = 1 - maths_clamp(correlation(sums), most_opposed, 1);
    /* A stand-in may overlap the fade, and need not arrive exactly at the start. */
    float lead[LONGEST_FADE];
    memcpy(lead, samples + lead_in - fade, (size_t)fade * sizeof *lead);
    const float step = samples[joiner->seam.start] - samples[lead_in];
    for (int64_t i = 0; i < fade; i++) {
        float *sample = &samples[end - fade + i];
        const double share = maths_smoothstep((double)i / (double)fade);
        const double leaving = (1 - share) * sqrt(sums.first);
        const double coming = share * sqrt(sums.second);
        const double wanted = maths_max((leaving + coming) * (leaving + coming), 1e-100);
        const double gain = sqrt(wanted / (wanted - 2 * unlike * leaving * coming));
        *sample = (float)(offset + gain * (*sample + share * (lead[i] - *sample) - offset));
    }
    spread_step(samples + end, fade, step);
}

int64_t seam_hide(const struct seam *seam)
{
    const int64_t frames = seam->end - seam->start;
    const int64_t longest = min_i64(maths_frames(fade_seconds, seam->rate), LONGEST_FADE);
    struct joiner joiner = {*seam, longest, min_i64(longest, frames / 2)};
    /* A short file looped whole is one period of a wave, whose step belongs to it. */
    const bool brief = frames < 2 * longest;
    if (joiner.fade == 0 || (brief && frames == seam->length))
        return seam->end;
    for (int32_t side = 0; side < seam->channels; side++) {
        for (int64_t i = seam->start; i < seam->end; i++)
            joiner.offsets[side] += seam->sides[side][i];
        joiner.offsets[side] /= (double)frames;
    }

    /* A bright wave out of phase is smooth too, as its own corners are so sharp. */
    const bool smooth = seam->prepared && is_smooth(&joiner);
    if (smooth && (brief || is_joined(&joiner)))
        return seam->end;
    const int64_t lead_in = find_lead_in(&joiner);
    const int64_t aligned = lead_in ? find_end(&joiner, lead_in) : 0;
    const int64_t end = aligned ? aligned : seam->end;
    const bool fades = end != seam->end || (lead_in && lead_in == seam->start);
    if (smooth && !(aligned && fades))
        return seam->end;

    for (int32_t side = 0; side < seam->channels; side++) {
        float *samples = seam->sides[side];
        if (fades)
            cross_fade(&joiner, side, lead_in, end);
        else
            spread_step(samples + end, joiner.fade, step_at_seam(seam, samples));
    }
    return end;
}

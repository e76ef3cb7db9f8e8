/* The largest changes that pass a comparison. */
#ifndef NEIRO_TIMBRE_COMPARE_TOLERANCES_H
#define NEIRO_TIMBRE_COMPARE_TOLERANCES_H

struct tolerances {
    double level_db;
    double pitch_cents;
    double onset_ms;
    double decay_percent;
    double formant_percent;
    double range_db; /* the levels of partials further under the strongest may change freely */
};

#endif

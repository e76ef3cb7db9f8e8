/* What a channel does with every message that is not about a key. */
#ifndef NEIRO_MIDI_PLAY_CHANNEL_H
#define NEIRO_MIDI_PLAY_CHANNEL_H

#include "midi/play/device.h"

/* Adds a channel to a device, as at power-on. False when memory runs out. */
bool channel_open(struct device *device, uint8_t number, uint32_t part);

/* Releases its keys, and returns it to power-on under the device's standard. */
bool channel_reset(struct channel *channel);

/* Passes on whatever a change to its setup or its device's has done to the controls. */
bool channel_refresh(struct channel *channel);

bool channel_control(struct channel *channel, uint8_t controller, uint8_t value);
bool channel_program(struct channel *channel, uint8_t program);
bool channel_pressure(struct channel *channel, uint8_t pressure);
bool channel_bend(struct channel *channel, uint16_t bend);

/* Makes it a drum part or a melodic one, at once. */
bool channel_set_drums(struct channel *channel, bool drums);

#endif

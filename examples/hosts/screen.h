/* A thermostat's screen, as firmware would draw it on a dwin-hmi module. */
#ifndef SCREEN_H
#define SCREEN_H

#include <stddef.h>
#include <stdint.h>

/* The board supplies this; in a test, host.c does. */
void uart_write(const uint8_t *bytes, size_t length);

/* Draws the whole screen. From 80 degrees up, it warns. */
void screen_show(int celsius);

#endif

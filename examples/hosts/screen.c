#include "screen.h"

#include <stdio.h>
#include <string.h>

enum { SET_PALETTE = 0x40, CLEAR = 0x52, TEXT_32 = 0x55 };
enum { WHITE = 0xFFFF, NAVY = 0x0010, RED = 0xF800 };
enum { TOO_HOT = 80 };

static void begin(uint8_t command) {
    const uint8_t head[] = {0xAA, command};
    uart_write(head, sizeof head);
}

static void word(uint16_t value) {
    const uint8_t bytes[] = {(uint8_t)(value >> 8), (uint8_t)value};
    uart_write(bytes, sizeof bytes);
}

static void end(void) {
    static const uint8_t tail[] = {0xCC, 0x33, 0xC3, 0x3C};
    uart_write(tail, sizeof tail);
}

static void text(uint16_t x, uint16_t y, const char *string) {
    begin(TEXT_32);
    word(x);
    word(y);
    uart_write((const uint8_t *)string, strlen(string));
    end();
}

void screen_show(int celsius) {
    begin(SET_PALETTE);
    word(WHITE);
    word(celsius >= TOO_HOT ? RED : NAVY);
    end();
    begin(CLEAR);
    end();

    char reading[24];
    snprintf(reading, sizeof reading, "Water %d C", celsius);
    text(40, 80, reading);
    if (celsius >= TOO_HOT) {
        text(40, 128, "TOO HOT");
    }
}

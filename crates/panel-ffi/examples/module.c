/* A dwin-hmi module with a screen of 8 by 4 pixels and no framebuffer. The terminal stands in for the
 * UART and the display.
 *
 *   cargo build --release -p panel-ffi
 *   cc -I crates/panel-ffi/include crates/panel-ffi/examples/module.c target/release/libpanel_ffi.a \
 *       -lpthread -ldl -lm -o module
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "panel.h"

enum { WIDTH = 8, HEIGHT = 4 };

static uint64_t memory[PANEL_MEMORY_SIZE / 8];
static uint16_t glass[HEIGHT][WIDTH];

static void uart_send(void *context, const uint8_t *bytes, size_t length) {
    bool *replying = context;
    if (!*replying) printf("reply:");
    *replying = true;
    for (size_t i = 0; i < length; i++) printf(" %02X", bytes[i]);
}

static void uart_flush(void *context) {
    *(bool *)context = false;
    putchar('\n');
}

static void log_fault(void *context, uint64_t offset, const PanelDiagnostic *diagnostic) {
    char text[100];
    (void)context;
    panel_describe(diagnostic, text, sizeof text);
    printf("byte %llu: %s\n", (unsigned long long)offset, text);
}

static bool lcd_write(void *context, uint16_t x, uint16_t y, const uint16_t *pixels, size_t count) {
    (void)context;
    memcpy(&glass[y][x], pixels, count * sizeof *pixels);
    return true;
}

static void must(PanelStatus status) {
    if (status == PANEL_STATUS_OK) return;
    fprintf(stderr, "panel: error %d\n", (int)status);
    exit(EXIT_FAILURE);
}

int main(void) {
    static const uint8_t from_host[] = {
        0xAA, 0x52, 0xCC, 0x33, 0xC3, 0x3C,                         /* clear */
        0xAA, 0x5B, 0, 1, 0, 1, 0, 4, 0, 2, 0xCC, 0x33, 0xC3, 0x3C, /* fill from (1, 1) to (4, 2) */
        0xAA, 0x01, 0xCC, 0x33, 0xC3, 0x3C,                         /* no such command */
    };
    static bool replying;
    const PanelBoard board = {
        .size = sizeof board,
        .context = &replying,
        .send = uart_send,
        .end_reply = uart_flush,
        .report = log_fault,
    };
    const PanelDisplay display = {.size = sizeof display, .write = lcd_write};
    const PanelConfig config = {
        .size = sizeof config,
        .dialect = "dwin-hmi",
        .width = WIDTH,
        .height = HEIGHT,
        .board = &board,
        .display = &display,
    };
    Panel *panel = (Panel *)memory;
    uint64_t now = 0;

    must(panel_init(panel, sizeof memory, &config, now));

    /* Firmware does these in its main loop. */
    must(panel_touch_press(panel, 5, 2, now));
    must(panel_receive(panel, from_host, sizeof from_host, now, NULL));
    must(panel_tick(panel, now));

    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) putchar(glass[y][x] == 0xFFFF ? '#' : '.');
        putchar('\n');
    }
    return EXIT_SUCCESS;
}

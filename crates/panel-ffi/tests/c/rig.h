/* A dwin-hmi panel whose board and display record what they are given. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "panel.h"

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), exit(1)))
#define IS(code, call) CHECK((call) == PANEL_STATUS_##code)
#define FRAME(body) "\xAA" body "\xCC\x33\xC3\x3C"
#define SEND(body) IS(OK, panel_receive(panel, (const uint8_t *)FRAME(body), sizeof FRAME(body) - 1, 0, NULL))

/* Wider than one write. */
enum { WIDTH = 100, HEIGHT = 20, BLUE = 0x001F, WHITE = 0xFFFF };

static uint64_t memory[PANEL_MEMORY_SIZE / 8];
static Panel *const panel = (Panel *)memory;
static uint16_t framebuffer[WIDTH * HEIGHT], glass[HEIGHT][WIDTH];
static uint8_t sent[256];
static size_t sent_length, written;
static char fault[120];
static bool refusing;
static PanelBoard board;
static PanelDisplay display;
static PanelConfig config;

static void on_send(void *context, const uint8_t *bytes, size_t length) {
    CHECK(context == sent && sent_length + length <= sizeof sent);
    memcpy(sent + sent_length, bytes, length);
    sent_length += length;
}

static void on_report(void *context, uint64_t offset, const PanelDiagnostic *diagnostic) {
    (void)context, (void)offset;
    IS(OK, panel_describe(diagnostic, fault, sizeof fault));
}

static bool on_write(void *context, uint16_t x, uint16_t y, const uint16_t *pixels, size_t count) {
    CHECK(context == glass && count > 0 && count <= PANEL_MAX_WRITE && x + count <= WIDTH && y < HEIGHT);
    if (refusing) return false;
    memcpy(&glass[y][x], pixels, count * sizeof *pixels);
    written += count;
    return true;
}

/* Starts afresh, with a framebuffer and a display. */
static void reset(void) {
    memset(memory, 0, sizeof memory);
    memset(glass, 0, sizeof glass);
    sent_length = written = 0;
    fault[0] = 0;
    refusing = false;
    board = (PanelBoard){.size = sizeof board, .context = sent, .send = on_send, .report = on_report};
    display = (PanelDisplay){.size = sizeof display, .context = glass, .write = on_write};
    config = (PanelConfig){
        .size = sizeof config,
        .dialect = "dwin-hmi",
        .width = WIDTH,
        .height = HEIGHT,
        .board = &board,
        .display = &display,
        .framebuffer = framebuffer,
        .framebuffer_pixels = WIDTH * HEIGHT,
    };
}

static PanelStatus init(void) {
    return panel_init(panel, sizeof memory, &config, 0);
}

static void drop_framebuffer(void) {
    config.framebuffer = NULL;
    config.framebuffer_pixels = 0;
}

/* What the host sends comes out of the callbacks. */
#include "rig.h"

#define REPLIED(body) \
    (CHECK(sent_length == sizeof FRAME(body) - 1 && memcmp(sent, FRAME(body), sent_length) == 0), sent_length = 0)
#define KEY "\x55\xAA\x5A\xA5"

static uint32_t baud;
static bool buzzing;
static int fills;

static void on_baud(void *context, uint32_t value) {
    (void)context;
    baud = value;
}

static void on_buzzer(void *context, bool on) {
    (void)context;
    buzzing = on;
}

static bool on_clock(void *context, int64_t *unix_millis, int32_t *zone_seconds) {
    (void)context;
    *unix_millis = 1000000000000; /* 2001-09-09 01:46:40 UTC */
    *zone_seconds = 3600;
    return true;
}

static bool on_fill(void *context, const PanelArea *area, uint16_t color) {
    CHECK(context == glass && area->x + area->width <= WIDTH && area->y + area->height <= HEIGHT);
    for (int i = 0; i < area->width * area->height; i++) {
        glass[area->y + i / area->width][area->x + i % area->width] = color;
    }
    fills++;
    return true;
}

static void board_and_time(void) {
    static const uint8_t two[] = FRAME("\x52") FRAME("\x00");
    static uint8_t ram[16];
    const PanelSetting slow = {PANEL_SETTING_BAUD, 9600};
    size_t taken;
    uint64_t deadline;
    reset();
    board.set_baud = on_baud, board.set_buzzer = on_buzzer, board.wall_clock = on_clock;
    config.dialect = "DWIN-HMI";
    config.settings = &slow, config.setting_count = 1;
    config.ram = ram, config.ram_size = sizeof ram;
    IS(OK, init());
    CHECK(baud == 9600);

    IS(OK, panel_receive(panel, two, 12, 0, &taken));
    CHECK(taken == 6 && sent_length == 0);
    IS(OK, panel_receive(panel, two + 6, 6, 0, &taken));
    CHECK(memcmp(sent, "\xAA\x00OK", 4) == 0);
    sent_length = 0;

    SEND("\xC0\x00\x01\x12\x34");
    SEND("\xC2\x00\x01\x00\x01");
    REPLIED("\xC2\x12\x34");
    SEND("\x9B\x5A");
    CHECK(memcmp(sent + 3, "\x01\x09\x09", 3) == 0 && memcmp(sent + 7, "\x02\x46\x40", 3) == 0);
    sent_length = 0;

    SEND("\x79\x05");
    IS(OK, panel_deadline(panel, &deadline));
    CHECK(buzzing && deadline == 50);
    IS(OK, panel_tick(panel, deadline));
    IS(OK, panel_deadline(panel, &deadline));
    CHECK(!buzzing && deadline == UINT64_MAX);

    IS(OK, panel_touch_press(panel, 9, 3, 60));
    REPLIED("\x73\x00\x09\x00\x03");
    IS(OK, panel_touch_move(panel, 11, 4, 61));
    IS(OK, panel_touch_release(panel, 62));
    REPLIED("\x72\x00\x0B\x00\x04");
}

/* A white area that runs off the right edge, on blue. */
static void draw_and_check(void) {
    IS(OK, init());
    SEND("\x52");
    SEND("\x5B\x00\x03\x00\x02\x01\x00\x00\x05");
    IS(OK, panel_present(panel));
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) CHECK(glass[y][x] == (x >= 3 && y >= 2 && y <= 5 ? WHITE : BLUE));
    }
}

static void pixels(void) {
    static uint16_t buffered[HEIGHT][WIDTH];
    uint16_t row[2], width, height;
    PanelArea areas[PANEL_MAX_DAMAGE];
    size_t count;
    reset();
    draw_and_check();
    IS(OK, panel_size(panel, &width, &height));
    IS(OK, panel_read_row(panel, 2, 2, row, 2));
    CHECK(width == WIDTH && height == HEIGHT && row[0] == BLUE && row[1] == WHITE);
    SEND("\x54\x00\x3C\x00\x04Hello");
    IS(OK, panel_present(panel));
    memcpy(buffered, glass, sizeof glass);

    SEND("\x51\x00\x01\x00\x00");
    SEND("\x51\x00\x62\x00\x13");
    IS(OK, panel_take_damage(panel, areas, 1, &count));
    CHECK(count == 1 && areas[0].x == 1 && areas[0].y == 0 && areas[0].width == 98 && areas[0].height == 20);
    IS(OK, panel_take_damage(panel, areas, PANEL_MAX_DAMAGE, &count));
    CHECK(count == 0);

    for (int can_fill = 0; can_fill < 2; can_fill++) {
        reset();
        drop_framebuffer();
        display.fill = can_fill ? on_fill : NULL;
        draw_and_check();
        CHECK((fills > 0) == can_fill);
        CHECK(memcmp(buffered, glass, sizeof glass) != 0);
        SEND("\x54\x00\x3C\x00\x04Hello");
        CHECK(memcmp(buffered, glass, sizeof glass) == 0);
        SEND("\x5C\x00\x00\x00\x00\x00\x01\x00\x01");
        CHECK(strstr(fault, "no framebuffer"));
    }
}

/* One record, which starts as picture 7: a red pixel and a green one. */
static struct Record {
    uint32_t key, length;
    uint8_t bytes[8 + 2 * WIDTH * HEIGHT];
} stored = {0x01000007, 12, {2, 0, 1, 0, 1, 0, 0, 0, 0x00, 0xF8, 0xE0, 0x07}}, begun;
static uint8_t user[16];
static int32_t write_code;

static int32_t on_length(void *context, uint32_t key, uint32_t *length) {
    CHECK(context == &stored);
    *length = stored.length;
    return key == stored.key ? PANEL_STORAGE_OK : PANEL_STORAGE_MISSING;
}

static int32_t on_read(void *context, uint32_t key, uint32_t offset, uint8_t *bytes, size_t length) {
    (void)context;
    if (key != stored.key) return PANEL_STORAGE_MISSING;
    if (offset + length > stored.length) return PANEL_STORAGE_SHORT;
    memcpy(bytes, stored.bytes + offset, length);
    return PANEL_STORAGE_OK;
}

static int32_t on_begin(void *context, uint32_t key) {
    (void)context;
    begun.key = key, begun.length = 0;
    return PANEL_STORAGE_OK;
}

static int32_t on_append(void *context, const uint8_t *bytes, size_t length) {
    (void)context;
    CHECK(begun.length + length <= sizeof begun.bytes);
    memcpy(begun.bytes + begun.length, bytes, length);
    begun.length += length;
    return PANEL_STORAGE_OK;
}

static int32_t on_commit(void *context) {
    (void)context;
    if (write_code == PANEL_STORAGE_OK) stored = begun;
    return write_code;
}

static int32_t on_read_user(void *context, uint32_t address, uint8_t *bytes, size_t length) {
    (void)context;
    CHECK(address + length <= sizeof user);
    memcpy(bytes, user + address, length);
    return PANEL_STORAGE_OK;
}

static int32_t on_write_user(void *context, uint32_t erase_start, uint32_t erase_end, uint32_t address,
                             const uint8_t *bytes, size_t length) {
    (void)context;
    CHECK(erase_start <= erase_end && address + length <= sizeof user);
    memcpy(user + address, bytes, length);
    return PANEL_STORAGE_OK;
}

static void storage(void) {
    PanelStorage table = {.size = sizeof table, .context = &stored, .length = on_length, .read = on_read};
    reset();
    IS(OK, init());
    SEND("\xE2\x03");
    CHECK(strstr(fault, "no flash"));

    config.storage = &table;
    IS(OK, init());
    SEND("\x70\x07");
    CHECK(framebuffer[0] == 0xF800 && framebuffer[1] == 0x07E0);
    SEND("\x70\x08");
    CHECK(strstr(fault, "no picture 8"));
    SEND("\xE2\x03");
    CHECK(strstr(fault, "read-only") && sent_length == 0);

    table.begin = on_begin, table.append = on_append, table.commit = on_commit;
    table.read_user = on_read_user, table.write_user = on_write_user;
    memset(user, 0xFF, sizeof user);
    IS(OK, init());
    SEND("\x70\x07");
    write_code = PANEL_STORAGE_FULL;
    SEND("\xE2\x03");
    CHECK(strstr(fault, "full") && sent_length == 0);
    write_code = 1;
    SEND("\xE2\x03");
    CHECK(strstr(fault, "failed") && sent_length == 0);
    write_code = PANEL_STORAGE_OK;
    SEND("\xE2\x03");
    REPLIED("\xE2OK");
    CHECK(stored.key == 0x01000003 && stored.length == sizeof stored.bytes && stored.bytes[9] == 0xF8);

    SEND("\x90" KEY "\x00\x00\x00\x04hi");
    REPLIED("\x90OK");
    IS(OK, panel_restart(panel, 0));
    SEND("\x91\x00\x00\x00\x04\x00\x02");
    REPLIED("\x91\x00\x00\x00\x04\x00\x02hi");
}

int main(void) {
    board_and_time();
    pixels();
    storage();
    return 0;
}

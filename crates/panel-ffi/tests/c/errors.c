/* Every error code, from each of its causes. */
#include "rig.h"

#define ASKEW(pointer) ((void *)((char *)(pointer) + 1))
/* A configuration with this one change fails, and leaves no panel. */
#define REFUSED(code, change) \
    (reset(), (change), CHECK(init() == PANEL_STATUS_##code), IS(UNINITIALIZED, panel_tick(panel, 0)))

static uint16_t row[4];
static PanelArea area;
static size_t count;
static int callbacks;

static void every_call_gives(PanelStatus code, Panel *target) {
    uint64_t deadline;
    CHECK(panel_receive(target, sent, 1, 0, NULL) == code);
    CHECK(panel_receive_second(target, sent, 1, 0) == code);
    CHECK(panel_tick(target, 0) == code);
    CHECK(panel_deadline(target, &deadline) == code);
    CHECK(panel_touch_press(target, 0, 0, 0) == code);
    CHECK(panel_touch_move(target, 0, 0, 0) == code);
    CHECK(panel_touch_release(target, 0) == code);
    CHECK(panel_key(target, 0, true, 0) == code);
    CHECK(panel_restart(target, 0) == code);
    CHECK(panel_size(target, &row[0], &row[1]) == code);
    CHECK(panel_present(target) == code);
    CHECK(panel_take_damage(target, &area, 1, &count) == code);
    CHECK(panel_read_row(target, 0, 0, row, 4) == code);
}

static void bad_memory(void) {
    static uint64_t copy[PANEL_MEMORY_SIZE / 8];
    reset();
    every_call_gives(PANEL_STATUS_NULL, NULL);
    every_call_gives(PANEL_STATUS_MISALIGNED, ASKEW(memory));
    every_call_gives(PANEL_STATUS_UNINITIALIZED, panel);
    IS(NULL, panel_init(NULL, sizeof memory, &config, 0));
    IS(NULL, panel_init(panel, sizeof memory, NULL, 0));
    IS(MISALIGNED, panel_init(ASKEW(memory), sizeof memory - 1, &config, 0));
    IS(NULL, panel_measure(NULL, &count, NULL, NULL));
    IS(OK, panel_measure(&config, &count, NULL, NULL));
    IS(SHORT, panel_init(panel, count - 1, &config, 0));
    IS(OK, panel_init(panel, count, &config, 0));
    for (size_t i = count; i < sizeof memory; i++) CHECK(((uint8_t *)memory)[i] == 0);
    memcpy(copy, memory, sizeof copy);
    every_call_gives(PANEL_STATUS_UNINITIALIZED, (Panel *)copy);

    config.dialect = "";
    IS(UNKNOWN_DIALECT, init());
    SEND("\x00");
    CHECK(sent_length > 0);
}

static void bad_configurations(void) {
    const PanelStorage no_reads = {.size = sizeof no_reads};
    const PanelSetting unknown = {999, 0}, too_bright = {PANEL_SETTING_BACKLIGHT, 1001};
    REFUSED(NULL, config.dialect = NULL);
    REFUSED(NULL, config.board = NULL);
    REFUSED(NULL, board.send = NULL);
    REFUSED(NULL, display.write = NULL);
    REFUSED(NULL, config.storage = &no_reads);
    REFUSED(NULL, config.framebuffer = NULL);
    REFUSED(NULL, config.ram_size = 1);
    REFUSED(NULL, config.setting_count = 1);
    REFUSED(NULL, (drop_framebuffer(), config.display = NULL));
    REFUSED(MISALIGNED, config.framebuffer = ASKEW(framebuffer));
    REFUSED(MISALIGNED, config.board = ASKEW(&board));
    REFUSED(SHORT, config.framebuffer_pixels--);
    REFUSED(SHORT, config.framebuffer_pixels = 0);
    REFUSED(UNKNOWN_DIALECT, config.dialect = "dwin");
    REFUSED(UNKNOWN_DIALECT, config.dialect = "\xFF");
    REFUSED(OUT_OF_RANGE, config.width = 0);
    REFUSED(OUT_OF_RANGE, config.height = 4097);
    REFUSED(OUT_OF_RANGE, (config.settings = &unknown, config.setting_count = 1));
    REFUSED(OUT_OF_RANGE, (config.settings = &too_bright, config.setting_count = 1));
    REFUSED(STRUCT_SIZE, config.size = 0);
    REFUSED(STRUCT_SIZE, board.size--);
    REFUSED(STRUCT_SIZE, display.size = SIZE_MAX - 7);
}

static void structs_of_other_versions(void) {
    struct {
        PanelBoard board;
        void *added;
    } newer;
    reset();
    board.size = offsetof(PanelBoard, report);
    IS(OK, init());
    SEND("\x01");
    CHECK(fault[0] == 0);

    newer.board = board;
    newer.board.size = sizeof newer;
    newer.added = NULL;
    config.board = &newer.board;
    IS(OK, init());
    SEND("\x01");
    CHECK(fault[0] != 0);
    newer.added = &newer;
    IS(STRUCT_SIZE, init());
}

static void bad_arguments(void) {
    reset();
    config.display = NULL;
    IS(OK, init());
    IS(NULL, panel_present(panel));
    IS(OK, panel_receive(panel, NULL, 0, 0, NULL));
    IS(NULL, panel_receive(panel, NULL, 1, 0, NULL));
    IS(NULL, panel_receive_second(panel, NULL, 1, 0));
    IS(OUT_OF_RANGE, panel_receive(panel, sent, (size_t)-1, 0, NULL));
    IS(MISALIGNED, panel_receive(panel, sent, 1, 0, ASKEW(&count)));
    IS(NULL, panel_deadline(panel, NULL));
    IS(NULL, panel_size(panel, row, NULL));
    IS(NULL, panel_read_row(panel, 0, 0, NULL, 1));
    IS(MISALIGNED, panel_read_row(panel, 0, 0, ASKEW(row), 1));
    IS(NULL, panel_take_damage(panel, NULL, 1, &count));
    IS(NULL, panel_take_damage(panel, &area, 1, NULL));
    IS(SHORT, panel_take_damage(panel, &area, 0, &count));

    reset();
    drop_framebuffer();
    IS(OK, init());
    IS(NO_FRAMEBUFFER, panel_read_row(panel, 0, 0, row, 4));
    IS(NO_FRAMEBUFFER, panel_take_damage(panel, &area, 1, &count));
}

static void a_display_that_refuses(void) {
    reset();
    IS(OK, init());
    refusing = true;
    IS(DISPLAY, panel_present(panel));
    refusing = false;
    IS(OK, panel_present(panel));
    CHECK(written == WIDTH * HEIGHT);
}

static void reenter(void *context, uint16_t level) {
    (void)context, (void)level;
    every_call_gives(PANEL_STATUS_REENTERED, panel);
    IS(REENTERED, init());
    callbacks++;
}

static void describe_badly(void *context, uint64_t offset, const PanelDiagnostic *diagnostic) {
    char text[] = "xxxxx";
    (void)context, (void)offset;
    IS(NULL, panel_describe(NULL, text, sizeof text));
    IS(NULL, panel_describe(diagnostic, NULL, 1));
    IS(SHORT, panel_describe(diagnostic, text, 0));
    CHECK(text[0] == 'x');
    IS(SHORT, panel_describe(diagnostic, text, 4));
    CHECK(memcmp(text, "01:\0x", 5) == 0);
    callbacks++;
}

static void calls_from_callbacks(void) {
    reset();
    board.set_backlight = reenter;
    board.report = describe_badly;
    IS(OK, init());
    CHECK(callbacks > 0);
    callbacks = 0;
    SEND("\x5E");
    CHECK(callbacks == 1);
    SEND("\x01");
    CHECK(callbacks == 2);
}

int main(void) {
    bad_memory();
    bad_configurations();
    structs_of_other_versions();
    bad_arguments();
    a_display_that_refuses();
    calls_from_callbacks();
    return 0;
}

/* Runs screen.c on a PC. `host CELSIUS` writes its bytes to standard output;
 * `host CELSIUS PORT` sends them to a serial port and waits for the module. */
#define _DEFAULT_SOURCE
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "screen.h"

enum { PATIENCE_MS = 10000 };

static int uart = STDOUT_FILENO;

static void fail(const char *what) {
    perror(what);
    exit(1);
}

void uart_write(const uint8_t *bytes, size_t length) {
    while (length > 0) {
        ssize_t written = write(uart, bytes, length);
        if (written < 0) fail("write");
        bytes += written;
        length -= (size_t)written;
    }
}

static void open_port(const char *path) {
    struct termios settings;
    uart = open(path, O_RDWR | O_NOCTTY);
    if (uart < 0 || tcgetattr(uart, &settings) != 0) fail(path);
    cfmakeraw(&settings);
    cfsetspeed(&settings, B115200);
    settings.c_cflag |= CLOCAL | CREAD;
    if (tcsetattr(uart, TCSAFLUSH, &settings) != 0) fail(path);
}

/* Commands run in order, so the answer to a handshake means that all before it are drawn. */
static void wait_until_drawn(void) {
    static const uint8_t handshake[] = {0xAA, 0x00, 0xCC, 0x33, 0xC3, 0x3C};
    uint8_t last[4] = {0};
    uart_write(handshake, sizeof handshake);
    while (memcmp(last, "\xAA\x00OK", sizeof last) != 0) {
        struct pollfd port = {.fd = uart, .events = POLLIN};
        memmove(last, last + 1, sizeof last - 1);
        if (poll(&port, 1, PATIENCE_MS) != 1 || read(uart, &last[3], 1) != 1) {
            fputs("the module does not answer; check the port, the baud rate and the dialect\n", stderr);
            exit(1);
        }
    }
}

int main(int argc, char **argv) {
    int celsius;
    if (argc < 2 || argc > 3 || sscanf(argv[1], "%d", &celsius) != 1) {
        fputs("usage: host CELSIUS [PORT]\n", stderr);
        return 2;
    }
    if (argc == 3) open_port(argv[2]);
    screen_show(celsius);
    if (argc == 3) wait_until_drawn();
    return 0;
}

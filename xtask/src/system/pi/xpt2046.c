/* Answers as a pressed XPT2046 would, since MISO reads 0 in QEMU. It is preloaded, and makes each real call first. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <linux/spi/spidev.h>
#include <stdint.h>
#include <string.h>

int ioctl(int fd, unsigned long request, void *argument) {
    /* By the channel in the control byte: Y, Z1, Z2 and X. */
    static const uint16_t readings[8] = {[1] = 1900, [3] = 900, [4] = 2400, [5] = 2500};
    int (*real)(int, unsigned long, void *) = dlsym(RTLD_NEXT, "ioctl");
    const struct spi_ioc_transfer *transfer = argument;
    uint8_t sent[64];
    if (request != SPI_IOC_MESSAGE(1) || !transfer->rx_buf || transfer->len > sizeof sent)
        return real(fd, request, argument);

    memcpy(sent, (void *)transfer->tx_buf, transfer->len);
    int result = real(fd, request, argument);
    uint8_t *answer = (uint8_t *)transfer->rx_buf;
    for (unsigned i = 0; i + 2 < transfer->len; i += 3) {
        uint16_t word = readings[sent[i] >> 4 & 7] << 3;
        answer[i + 1] = word >> 8;
        answer[i + 2] = word;
    }
    return result;
}

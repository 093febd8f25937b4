/* An 800x600 multi-touch screen, which QEMU lacks. It sends each "type code value" that it reads. */
#include <fcntl.h>
#include <linux/uinput.h>
#include <stdio.h>
#include <unistd.h>

int main(void) {
    const struct uinput_abs_setup axes[] = {
        {ABS_MT_SLOT, {.maximum = 4}},
        {ABS_MT_TRACKING_ID, {.maximum = 65535}},
        {ABS_MT_POSITION_X, {.maximum = 799}},
        {ABS_MT_POSITION_Y, {.maximum = 599}},
    };
    const struct uinput_setup setup = {.name = "multi-touch"};
    int fd = open("/dev/uinput", O_WRONLY);
    int failed = ioctl(fd, UI_SET_EVBIT, EV_ABS) || ioctl(fd, UI_SET_PROPBIT, INPUT_PROP_DIRECT);
    for (size_t i = 0; i < sizeof axes / sizeof *axes; i++)
        failed = failed || ioctl(fd, UI_ABS_SETUP, &axes[i]);
    failed = failed || ioctl(fd, UI_DEV_SETUP, &setup) || ioctl(fd, UI_DEV_CREATE);

    struct input_event event = {0};
    while (!failed && scanf("%hu %hu %d", &event.type, &event.code, &event.value) == 3)
        failed = write(fd, &event, sizeof event) != sizeof event;
    if (failed)
        perror("touchscreen");
    return failed;
}

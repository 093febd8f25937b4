"""The kettle's menu, as a person would use it."""


def test_the_home_page(screen):
    screen.see("Ready for 80 C")
    screen.assert_looks_like("home")


def test_a_new_target_is_heated_to(screen):
    screen.see("Ready")
    screen.tap("Settings")
    screen.tap("+")
    screen.see("Target 90 C")
    screen.assert_looks_like("settings")
    screen.tap("Back")
    screen.see("Ready for 90 C")
    screen.tap("Heat")
    screen.steps('see "Heating to 90 C"', 'see not "Ready"')


def test_stop_ends_the_heating(screen):
    screen.tap("Heat")
    screen.tap("Stop")
    screen.steps('see "Ready"', 'see not "Heating"')

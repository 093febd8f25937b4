//! Hands each operation to the part that carries it out.
//!
//! The larger functions are never inlined, or every operation would pay for the stack of all.

use super::input::Modal;
use super::peripherals::Sleep;
use super::{Engine, defined, draw, memory};
use crate::built::{self, require};
use crate::op::{Bank, Changes, ControlOp, Draw, InputOp, MemoryOp, Op, Peripheral, PictureOp, System};
use crate::op::{Ink, TextOp, TimeOp};
use crate::time::Timer;
use crate::{Area, Event, Io, Key, Note, Outcome, PictureId, Setting};

/// Does slow work with the BUSY signal raised.
pub(super) fn busy(io: &mut Io<'_>, work: impl FnOnce(&mut Io<'_>) -> Outcome) -> Outcome {
    io.board.set_busy(true);
    let outcome = work(io);
    io.board.set_busy(false);
    outcome
}

impl Engine {
    pub(super) fn execute(&mut self, io: &mut Io<'_>, op: Op<'_>) -> Outcome {
        // The module draws nothing else until a ring is complete.
        if built::RINGS && matches!(op, Op::Call(_) | Op::Picture(_) | Op::Control(_)) {
            let finished = self.sweep.finish(io);
            io.report(finished);
        }
        match op {
            Op::Nothing => Ok(()),
            Op::Draw(op) => self.draw(io, op),
            Op::Text(op) => self.text(io, op),
            Op::Picture(op) => busy(io, |io| self.picture(io, op)),
            Op::Memory(op) => busy(io, |io| self.memory(io, op)),
            Op::Input(op) => self.input(io, op),
            Op::Peripheral(op) => self.peripheral(io, op),
            Op::Time(op) => self.time(io, op),
            Op::Widget(op) => self.widgets.execute(io, &self.module, op),
            Op::Call(call) => self.call(io, call),
            Op::Control(op) => self.control(io, op),
            Op::System(op) => self.system(io, op),
        }
    }

    #[inline(never)]
    pub(super) fn draw(&mut self, io: &mut Io<'_>, op: Draw<'_>) -> Outcome {
        match op {
            Draw::Palette(foreground, background) => io.set_palette(foreground, background),
            Draw::PickForeground(at) => io.state.palette.foreground = draw::pick(io, at)?,
            Draw::PickBackground(at) => io.state.palette.background = draw::pick(io, at)?,
            Draw::Clear(ink) => self.clear(io, ink)?,
            Draw::Figure(figure) => draw::figure(io, figure)?,
            Draw::Composite(composite, beneath) => {
                self.run_beneath(io, beneath);
                draw::composite(io, composite)?;
            }
            Draw::Figures(figures) => figures.run_all(|figure| io.figure(figure))?,
            Draw::Dots(ink, size, points) => points.run_all(|at| io.fill(Area::at(at, size), ink))?,
            Draw::Polyline(ink, path) => draw::path(io, path, ink)?,
            Draw::Trace { band, ink, path } => {
                io.fill(band, Ink::Background).and(draw::path(io, path, ink))?
            }
            Draw::Sweep(ring, millis) => self.sweep.start(io, ring, millis)?,
            Draw::Spectrum { base, max, max_clears, heights } => {
                draw::spectrum(io, base, max, max_clears, heights)?
            }
            Draw::CurveColumn(column, wipe, dots) => draw::curve_column(io, column, wipe, dots)?,
            Draw::SetPlot(channel, plot) => draw::set_plot(io, channel, plot)?,
            Draw::Plot(channel, samples) => draw::plot(io, channel, samples)?,
            Draw::VideoMemory(start, colors) => draw::video_memory(io, start, colors)?,
            Draw::Flood(seed, color) => require(built::FLOOD_FILL).and_then(|()| io.flood(seed, color))?,
            Draw::Shift(shift) => require(built::SHIFTS).and_then(|()| io.shift(shift))?,
            Draw::Shifts(shifts) => {
                require(built::SHIFTS).and_then(|()| shifts.run_all(|shift| io.shift(shift)))?
            }
            Draw::Flip { horizontal, vertical } => {
                require(built::FLIPS).and_then(|()| io.flip(horizontal, vertical))?
            }
            Draw::Qr { at, scale, version, data, quiet_zone } => {
                io.qr(at, scale, version, data, quiet_zone)?
            }
            Draw::Ean13(at, digits) => require(built::BAR_CODES).and_then(|()| io.ean13(at, digits))?,
            Draw::Bitmap { at, width, colors, rows } => {
                require(built::BITMAPS)?;
                io.bitmap(at, width, rows, colors)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn text(&mut self, io: &mut Io<'_>, op: TextOp<'_>) -> Outcome {
        let typesetting = &mut self.typesetting;
        match op {
            TextOp::Write(text) => typesetting.write(io, &self.module, text)?,
            TextOp::Number(number) => {
                require(built::NUMBERS)?;
                typesetting.write(io, &self.module, number.text.saying(&number.to_ascii()))?;
            }
            TextOp::Caption(caption) => defined::caption(io, &self.module, caption)?,
            TextOp::Digits(digits) => defined::digits(io, digits)?,
            TextOp::Spacing(spacing) => typesetting.spacing = spacing,
            TextOp::Confine(area) => typesetting.confine = area,
            TextOp::Effects { enlarge, transparent } => {
                typesetting.enlarge = enlarge.max(1);
                typesetting.transparent = transparent;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn picture(&mut self, io: &mut Io<'_>, op: PictureOp<'_>) -> Outcome {
        match op {
            PictureOp::Page(number) => self.show_page(io, number),
            PictureOp::AskPage => self.module.answer(io, Event::Page),
            PictureOp::Paste(paste) => self.show_picture(io, paste),
            PictureOp::Pastes(pastes) => {
                require(built::PICTURE_LISTS)?;
                pastes.run_all(|paste| self.show_picture(io, paste))
            }
            PictureOp::Erase(pastes) => {
                require(built::PICTURE_LISTS)?;
                pastes.run_all(|paste| io.erase(paste))
            }
            PictureOp::LoadSpare(number) => self.spare_page.load(io, number),
            PictureOp::FromPage { spare, paste } => self.spare_page.copy(io, spare, paste),
            PictureOp::Decode(address, paste) => {
                require(built::JPEG_IN_RAM)?;
                io.decode_jpeg(address)?;
                io.paste(paste).map(drop)
            }
            PictureOp::TableIcons(icons) => draw::table_icons(io, icons),
            PictureOp::Row(first, numbers) => draw::row(io, first, numbers, self.typesetting.spacing.width),
            PictureOp::Save(number) => {
                require(built::SAVED_SCREENS)?;
                io.save_screen(PictureId::main(number))?;
                self.module.answer(io, Event::Stored)
            }
        }
    }

    #[inline(never)]
    fn memory(&mut self, io: &mut Io<'_>, op: MemoryOp<'_>) -> Outcome {
        match op {
            MemoryOp::Write(Bank::Flash, address, data) => {
                memory::write_flash(io, &self.module, address, data)
            }
            MemoryOp::Read(Bank::Flash, address, count) => {
                memory::read_flash(io, &self.module, address, count)
            }
            MemoryOp::Write(Bank::Ram, address, data) => {
                require(built::RAM)?;
                io.ram(address, data.len()).map(|ram| ram.copy_from_slice(data))
            }
            MemoryOp::Read(Bank::Ram, address, count) => memory::read_ram(io, &self.module, address, count),
            MemoryOp::Keep(key, bytes) => io.store(key, bytes),
            MemoryOp::KeepRam(key) => {
                require(built::RAM)?;
                io.store_ram(key)?;
                self.module.answer(io, Event::Stored)
            }
            MemoryOp::Upload(library) => self.upload.start(io, &self.module, library),
            MemoryOp::Run { address, count, size, decode } => {
                self.run_records(io, address, count, size, decode)
            }
            MemoryOp::Curve(curve) => memory::draw_curve(io, curve),
        }
    }

    fn input(&mut self, io: &mut Io<'_>, op: InputOp) -> Outcome {
        require(built::TOUCH)?;
        match op {
            InputOp::Touch(on) => self.switch_touch(io, on)?,
            InputOp::Switch { touch, keys, minutes } => {
                let switched = self.switch_touch(io, touch);
                self.keypad.switch(keys);
                switched.and(self.alarms.report_minutes(io, &self.module, minutes))?;
            }
            InputOp::Calibrate => self.start_calibration(io)?,
            InputOp::Test => self.modal.open_service_screen(io, Modal::TouchTest(None))?,
            InputOp::ShowSettings => {
                let [baud, options] =
                    [Setting::BAUD, Setting::PARA1].map(|setting| self.module.settings.value(setting));
                let timer = Timer::after(io.now(), Modal::SETTINGS_MILLIS);
                let version = io.profile().version;
                self.modal.open_service_screen(io, Modal::Settings { version, baud, options, timer })?;
            }
        }
        Ok(())
    }

    fn peripheral(&mut self, io: &mut Io<'_>, op: Peripheral<'_>) -> Outcome {
        if built::WAKING && matches!(op, Peripheral::Sleep | Peripheral::SleepUntilWoken) {
            let dropped = self.drop_finger(io);
            io.report(dropped);
        }
        let Self { module, light, buzzer, pins, .. } = self;
        match op {
            Peripheral::Light(level) => light.set_level(io, module, level),
            Peripheral::LightSupply(on) => light.switch_supply(io, on),
            Peripheral::StoreLight(level) => {
                require(built::WAKING)?;
                // The light changes even if the flash fails.
                light.set_level(io, module, level);
                module.store_settings(io, Changes::of(Setting::BACKLIGHT, level))?;
            }
            Peripheral::WakeLight { awake, resting, millis } => {
                require(built::WAKING)?;
                let levels = Changes::of(Setting::WAKE_LEVEL, awake).and(Setting::REST_LEVEL, resting);
                let woke = module.input_mode().wakes_light;
                module.store_settings(io, levels.and(Setting::WAKE_MILLIS, millis))?;
                if woke && !module.input_mode().wakes_light {
                    light.start(io, module)
                } else {
                    light.brighten(io, module)
                }
            }
            Peripheral::LightFrequency { hertz, store } => {
                require(built::WAKING)?;
                io.board.set_backlight_frequency(hertz);
                if store {
                    module.store_settings(io, Changes::of(Setting::BACKLIGHT_HERTZ, hertz))?;
                }
            }
            Peripheral::Sleep => light.sleep(io, Sleep::UntilTouched)?,
            Peripheral::SleepUntilWoken => light.sleep(io, Sleep::UntilWoken)?,
            Peripheral::Wake => {
                light.sleep(io, Sleep::Awake)?;
                module.emit(io, Event::Woken);
            }
            Peripheral::Beep(millis) => require(built::BUZZER).map(|()| buzzer.beep(io, millis, 1))?,
            Peripheral::Buzz(on) => buzzer.switch(io, on),
            Peripheral::Play(sound) => {
                require(built::SOUNDS)?;
                if let Some(sound) = sound {
                    io.length(Key::Sound(sound.number))?;
                }
                io.board.play(sound, io.storage);
            }
            Peripheral::PinDirections(list) => pins.set_directions(io, list)?,
            Peripheral::PinLevels(list) => pins.set_levels(io, list)?,
            Peripheral::ReadPins => {
                let levels = pins.read(io)?;
                module.emit(io, Event::Pins(levels));
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn time(&mut self, io: &mut Io<'_>, op: TimeOp<'_>) -> Outcome {
        let Self { module, alarms, animations, .. } = self;
        match op {
            TimeOp::Set(time, weekday) => {
                require(built::CALENDAR)?;
                module.calendar.set(io, time, weekday).and(alarms.update(io, module))?;
            }
            TimeOp::Ask => {
                require(built::CALENDAR)?;
                let (time, weekday) = module.calendar.read_as_set(io);
                module.emit(io, Event::Time { time, weekday });
            }
            TimeOp::Clock(style) => {
                require(built::CLOCK)?;
                alarms.clock.show(io, style).and(alarms.update(io, module))?;
            }
            TimeOp::SetAlarm(number, alarm) => {
                require(built::ALARMS)?;
                io.note(Note::Scheduled);
                alarms.change(io, module, number, |old| *old = alarm)?;
            }
            TimeOp::SwitchAlarm(number, on) => {
                require(built::ALARMS)?;
                if on == Some(true) {
                    io.note(Note::Scheduled);
                }
                alarms.change(io, module, number, |alarm| alarm.enabled = on.unwrap_or(alarm.enabled))?;
            }
            TimeOp::Cursor(cursor) => self.cursor.show(io, cursor)?,
            TimeOp::Animate(animation) => animations.start(io, animation)?,
            TimeOp::SwitchAnimations(mask) => animations.switch(mask, io.now()),
            TimeOp::Stop(tag) => animations.stop(&|other| other == tag),
            TimeOp::Pointer(at, shape) => self.pointer.place(io, at, shape)?,
            TimeOp::SwitchPointer { on, blink } => self.pointer.switch(io, on, blink)?,
            TimeOp::RunGroup(group) => self.scripts.start_group(group, io.now())?,
            TimeOp::StoreDemo(group) => {
                let value = group.map_or(0, |group| u32::from(group) + 1);
                module.store_settings(io, Changes::of(Setting::DEMO, value))?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn control(&mut self, io: &mut Io<'_>, op: ControlOp) -> Outcome {
        require(built::DEFINITIONS)?;
        match op {
            ControlOp::Run(commands) => self.run_commands(io, commands)?,
            ControlOp::RunFromRegister(tag) => {
                let commands = defined::Registers::commands(io, tag)?;
                self.run_commands(io, commands)?;
            }
            ControlOp::Button(face, commands) => self.controls.show_button(io, face, commands)?,
            ControlOp::Slider(tag, bar, beneath) => {
                self.show_slider(io, self.controls.new_slider(tag, bar, beneath))?
            }
            ControlOp::Swipe(tag) => self.controls.swipe = Some(tag),
            ControlOp::Book(tag, book) => self.show_book(io, tag, book)?,
            ControlOp::Remove(tag) => self.controls.erase(io, tag)?,
            ControlOp::StopAll(opcode) => {
                self.controls.remove(&|tag| tag.opcode == opcode);
                self.animations.stop(&|tag| tag.opcode == opcode);
            }
            ControlOp::Select(register) => self.registers.selected = register,
            ControlOp::Write(value) => self.registers.write(io, value)?,
            ControlOp::Add(amount) => self.registers.add(io, amount)?,
            ControlOp::Read(register) => {
                let value = defined::Registers::read(io, register)?;
                self.module.emit(io, Event::Register(register, value));
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn system(&mut self, io: &mut Io<'_>, op: System<'_>) -> Outcome {
        match op {
            System::Identify => {
                self.module.greeted = true;
                if cfg!(feature = "trace") {
                    io.note(crate::Note::Handshake);
                }
                self.module.emit(io, Event::Identity);
                self.module.check_told_size(io);
            }
            System::SetCrc { on, echo } => {
                self.module.emit(io, Event::Echo(echo));
                self.module.format.crc = on;
            }
            System::Turn(turn) => {
                io.turn_screen(turn)?;
                self.module.emit(io, Event::Configured);
            }
            System::SecondBaud(baud) => io.board.set_second_baud(baud),
            System::SecondSend(bytes) => io.board.send_second(bytes),
            System::Restart => self.restarting = require(built::RESTARTS).map(|()| true)?,
            System::Configure(changes) => self.change_settings(io, changes)?,
        }
        Ok(())
    }
}

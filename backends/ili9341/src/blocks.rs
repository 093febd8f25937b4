//! The bus under the `ili9341` crate. Its usual one writes 128 bytes at a time, which on Linux makes
//! 1,200 system calls of a frame.

use display_interface::{DataFormat, DisplayError, WriteOnlyDataCommand};
use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal::spi::SpiDevice;

/// Writes in blocks as long as its buffer, and never writes nothing.
pub(crate) struct Blocks<Spi, Dc, Block> {
    spi: Spi,
    dc: Dc,
    block: Block,
}

impl<Spi: SpiDevice, Dc: OutputPin, Block: AsMut<[u8]>> Blocks<Spi, Dc, Block> {
    pub(crate) fn new(spi: Spi, dc: Dc, block: Block) -> Self {
        Self { spi, dc, block }
    }

    fn send(&mut self, dc: PinState, words: DataFormat<'_>) -> Result<(), DisplayError> {
        match words {
            DataFormat::U8Iter(bytes) => self.stream(dc, bytes.map(u8::to_be_bytes)),
            DataFormat::U16BEIter(pixels) => self.stream(dc, pixels.map(u16::to_be_bytes)),
            _ => Err(DisplayError::DataFormatNotImplemented),
        }
    }

    fn stream<const N: usize>(
        &mut self,
        dc: PinState,
        words: impl Iterator<Item = [u8; N]>,
    ) -> Result<(), DisplayError> {
        let slots = self.block.as_mut().as_chunks_mut().0;
        let mut words = words.fuse();
        let mut level = Some(dc);
        loop {
            let mut filled = 0;
            for (slot, word) in slots.iter_mut().zip(&mut words) {
                *slot = word;
                filled += 1;
            }
            if filled == 0 {
                return Ok(());
            }
            if let Some(level) = level.take() {
                self.dc.set_state(level).or(Err(DisplayError::DCError))?;
            }
            self.spi.write(slots[..filled].as_flattened()).or(Err(DisplayError::BusWriteError))?;
        }
    }
}

impl<Spi: SpiDevice, Dc: OutputPin, Block: AsMut<[u8]>> WriteOnlyDataCommand for Blocks<Spi, Dc, Block> {
    fn send_commands(&mut self, commands: DataFormat<'_>) -> Result<(), DisplayError> {
        self.send(PinState::Low, commands)
    }

    fn send_data(&mut self, data: DataFormat<'_>) -> Result<(), DisplayError> {
        self.send(PinState::High, data)
    }
}

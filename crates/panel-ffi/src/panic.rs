//! What a bug in the library does on bare metal.

use core::panic::PanicInfo;

unsafe extern "C" {
    /// On bare metal, the firmware defines this. It is called only on a bug in the library, and should
    /// reset the processor. If it returns, the library spins.
    #[allow(unreachable_pub, reason = "cbindgen declares only what is public")]
    pub fn panel_panic();
}

#[panic_handler]
fn panic(_info: &PanicInfo<'_>) -> ! {
    // SAFETY: it has no arguments, and no conditions.
    unsafe { panel_panic() };
    loop {
        core::hint::spin_loop();
    }
}

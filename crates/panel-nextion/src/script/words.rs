//! The names of instructions and system variables.

use core::ops::RangeInclusive;

use crate::names::names;

names! {
    Instruction {
        Page "page" Ref "ref" Vis "vis" Tsw "tsw" Click "click" Get "get" Sendme "sendme" Print "print"
        Prints "prints" Printh "printh" Covx "covx" Cov "cov" Substr "substr" Spstr "spstr" Strlen "strlen"
        Btlen "btlen" Add "add" Addt "addt" Cle "cle" RefStop "ref_stop" RefStar "ref_star" Wepo "wepo"
        Repo "repo" Wept "wept" Rept "rept" ComStop "com_stop" ComStar "com_star" CodeC "code_c"
        Doevents "doevents" Randset "randset" Rest "rest" Ucopy "ucopy" Udelete "udelete" Crcrest "crcrest"
        Crcputs "crcputs" Crcputh "crcputh" Crcputu "crcputu" Cfgpio "cfgpio" TouchJ "touch_j"
        LcdDev "lcd_dev" Cls "cls" Fill "fill" Line "line" Draw "draw" Cir "cir" Cirs "cirs" Pic "pic"
        Picq "picq" Xpic "xpic" Xstr "xstr" Draw3d "draw3d" Qrcode "qrcode" Connect "connect"
        Upload "whmi-wri" UploadResumable "whmi-wris"
    }
}

impl Instruction {
    /// How many arguments it takes. Those in hex count as one.
    pub(super) fn arguments(self) -> RangeInclusive<usize> {
        use Instruction::*;
        let count = match self {
            // Some uploaders leave out the third, which means nothing.
            Upload | UploadResumable => return 2..=3,
            Sendme | RefStop | RefStar | ComStop | ComStar | CodeC | Doevents | Rest | TouchJ | LcdDev
            | Connect => 0,
            Page | Ref | Get | Print | Printh | Udelete | Crcputh | Cls => 1,
            Vis | Tsw | Click | Prints | Strlen | Btlen | Cle | Wepo | Repo | Wept | Rept | Randset
            | Crcrest | Crcputs | Crcputu => 2,
            Cov | Add | Addt | Cfgpio | Pic => 3,
            Covx | Substr | Spstr | Ucopy | Cir | Cirs => 4,
            Fill | Line | Draw | Picq => 5,
            Xpic | Draw3d | Qrcode => 7,
            Xstr => 11,
        };
        count..=count
    }

    /// Whether it sends something else in place of `01`, or nothing.
    pub(crate) fn has_own_reply(self) -> bool {
        use Instruction::*;
        matches!(
            self,
            Get | Sendme
                | Print
                | Prints
                | Printh
                | Add
                | Addt
                | Wept
                | Rept
                | Connect
                | Upload
                | UploadResumable
        )
    }
}

names! {
    /// The system variables, and the colours that have names.
    System {
        Dp "dp" Dim "dim" Dims "dims" Baud "baud" Bauds "bauds" Bkcmd "bkcmd" Addr "addr" Sendxy "sendxy"
        Recmod "recmod" Spax "spax" Spay "spay" Sleep "sleep" Thsp "thsp" Ussp "ussp" Thup "thup" Usup "usup"
        Wup "wup" Delay "delay" Tch0 "tch0" Tch1 "tch1" Tch2 "tch2" Tch3 "tch3" Thdra "thdra" Thc "thc"
        Rand "rand" Crcval "crcval" Usize "usize" Rtc0 "rtc0" Rtc1 "rtc1" Rtc2 "rtc2" Rtc3 "rtc3" Rtc4 "rtc4"
        Rtc5 "rtc5" Rtc6 "rtc6" Pio0 "pio0" Pio1 "pio1" Pio2 "pio2" Pio3 "pio3" Pio4 "pio4" Pio5 "pio5"
        Pio6 "pio6" Pio7 "pio7" Pwm4 "pwm4" Pwm5 "pwm5" Pwm6 "pwm6" Pwm7 "pwm7" Pwmf "pwmf"
        Lowpower "lowpower" Sya0 "sya0" Sya1 "sya1" Runmod "runmod" Black "BLACK" Blue "BLUE" Brown "BROWN"
        Green "GREEN" Yellow "YELLOW" Red "RED" Gray "GRAY" White "WHITE"
    }
}

impl System {
    pub(crate) fn at_power_on(self) -> i32 {
        use System::*;
        match self {
            Bkcmd => 2,
            Wup => 255,
            Pwm4 | Pwm5 | Pwm6 | Pwm7 => 50,
            Pwmf => 1000,
            Crcval | White => 65535,
            Blue => 31,
            Brown => 48192,
            Green => 2016,
            Yellow => 65504,
            Red => 63488,
            Gray => 33840,
            _ => 0,
        }
    }

    /// Whether it takes this value, or `None` if it is read only.
    pub(crate) fn takes(self, value: i32) -> Option<bool> {
        use System::*;
        Some(match self {
            Tch0 | Tch1 | Tch2 | Tch3 | Rand | Crcval | Usize | Rtc6 => return None,
            Black | Blue | Brown | Green | Yellow | Red | Gray | White => return None,
            Dp | Baud | Bauds | Sya0 | Sya1 => true,
            Dim | Dims | Pwm4 | Pwm5 | Pwm6 | Pwm7 => matches!(value, 0..=100),
            Bkcmd => matches!(value, 0..=3),
            Runmod => matches!(value, 0..=2),
            Addr => matches!(value, 0 | 256..=2815),
            Thsp | Ussp => matches!(value, 0 | 3..=65535),
            Wup | Rtc1 | Rtc2 | Rtc3 | Rtc4 | Rtc5 => matches!(value, 0..=255),
            Rtc0 => matches!(value, 2000..=2099),
            Spax | Spay | Delay | Thc | Pwmf => matches!(value, 0..=65535),
            Sendxy | Recmod | Sleep | Thup | Usup | Thdra | Lowpower => matches!(value, 0 | 1),
            Pio0 | Pio1 | Pio2 | Pio3 | Pio4 | Pio5 | Pio6 | Pio7 => matches!(value, 0 | 1),
        })
    }
}

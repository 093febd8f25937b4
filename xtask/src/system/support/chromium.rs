//! Headless Chromium, through ChromeDriver. The benchmark shares this file.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

const TIMEOUT: Duration = Duration::from_secs(90);
/// The browser must reach nothing but the page.
const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                     --disable-component-update --disable-sync --disable-dev-shm-usage --no-proxy-server \
                     --window-size=1400,900";

/// A browser with one tab, which is closed when dropped.
pub(crate) struct Chromium {
    driver: Child,
    port: u16,
    session: String,
}

impl Chromium {
    /// Its profile and its log go in `folder`.
    pub(crate) fn start(folder: &Path) -> Result<Self> {
        let log = folder.join("chromedriver.log");
        let mut command = Command::new("chromedriver");
        command.arg("--port=0").stdin(Stdio::null()).stdout(File::create(&log)?);
        let driver =
            command.spawn().context("cannot start chromedriver; run `apt install chromium-driver`")?;
        let mut browser = Self { driver, port: 0, session: String::new() };
        let start = Instant::now();
        while browser.port == 0 {
            ensure!(start.elapsed() < TIMEOUT, "chromedriver has not started; see {}", log.display());
            thread::sleep(Duration::from_millis(25));
            let text = fs::read_to_string(&log)?;
            let port = text.split_once("successfully on port ").and_then(|(_, rest)| rest.split_once('.'));
            browser.port = port.map_or(Ok(0), |(port, _)| port.parse())?;
        }

        let mut flags: Vec<_> = FLAGS.split_whitespace().map(String::from).collect();
        flags.push(format!("--user-data-dir={}", folder.join("profile").display()));
        // Chromium refuses to start its sandbox as root.
        flags.extend((fs::metadata(&log)?.uid() == 0).then(|| "--no-sandbox".into()));
        let wanted =
            json!({ "capabilities": { "alwaysMatch": { "goog:chromeOptions": { "args": flags } } } });
        let session = browser.request("POST /session", &wanted)?;
        browser.session = session["sessionId"].as_str().context("the browser has no session")?.into();
        Ok(browser)
    }

    /// One of WebDriver's commands, such as `url` or `actions`.
    pub(crate) fn command(&self, name: &str, parameters: Value) -> Result<Value> {
        self.request(&format!("POST /session/{}/{name}", self.session), &parameters)
    }

    /// Runs a function's body in the page, and returns its result.
    pub(crate) fn script(&self, script: &str) -> Result<Value> {
        self.command("execute/sync", json!({ "script": script, "args": [] }))
    }

    fn request(&self, line: &str, body: &Value) -> Result<Value> {
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port))?;
        stream.set_read_timeout(Some(TIMEOUT))?;
        let body = body.to_string();
        let request =
            format!("{line} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {}\r\n\r\n{body}", body.len());
        stream.write_all(request.as_bytes())?;
        let mut reader = BufReader::new(stream);
        let head: Vec<_> =
            reader.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
        let length = head
            .iter()
            .find_map(|line| line.to_lowercase().strip_prefix("content-length:")?.trim().parse().ok());
        let mut answer: Value =
            serde_json::from_reader(reader.take(length.context("chromedriver has not answered")?))?;
        ensure!(head[0].contains(" 200 "), "{line}: {}", answer["value"]["message"]);
        Ok(answer["value"].take())
    }
}

impl Drop for Chromium {
    fn drop(&mut self) {
        _ = self.request(&format!("DELETE /session/{}", self.session), &json!({}));
        _ = self.driver.kill();
        _ = self.driver.wait();
    }
}

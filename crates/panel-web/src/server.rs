//! The server's thread and its connections.

use std::convert::Infallible;
use std::io;
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::oneshot;
use tokio::task::AbortHandle;

use crate::history::lock;
use crate::routes::Site;

/// One more closes the connection that has been quiet for longest, so stalled ones lock nobody out.
const MAX_CONNECTIONS: usize = 64;
const MAX_HEADER_BYTES: usize = 32 << 10;
/// How long a client may take to send a request's headers, and then its body.
pub(crate) const READ_TIMEOUT: Duration = Duration::from_secs(10);
/// The pause after a failure to accept, such as for want of file descriptors.
const ACCEPT_PAUSE: Duration = Duration::from_millis(100);

/// A running server. Dropping it closes every connection.
#[derive(Debug)]
pub struct Server {
    running: Option<(oneshot::Sender<()>, JoinHandle<()>)>,
}

impl Server {
    pub(crate) fn start(listener: std::net::TcpListener, site: Site) -> io::Result<Self> {
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .max_blocking_threads(1)
            // A thread that lingers would wake an idle panel to end.
            .thread_keep_alive(Duration::from_millis(1))
            .build()?;
        let listener = {
            let _context = runtime.enter();
            TcpListener::from_std(listener)?
        };
        runtime.spawn(accept(listener, Arc::new(site)));
        let (stop, stopped) = oneshot::channel();
        let thread = thread::Builder::new().name("http".into()).spawn(move || {
            _ = runtime.block_on(stopped);
            runtime.shutdown_background();
        })?;
        Ok(Self { running: Some((stop, thread)) })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.running.take() {
            drop(stop);
            _ = thread.join();
        }
    }
}

/// When a connection was last used, or `None` while an admitted test waits for its answer.
pub(crate) type QuietSince = Mutex<Option<Instant>>;

async fn accept(listener: TcpListener, site: Arc<Site>) {
    let mut connections: Vec<(AbortHandle, Arc<QuietSince>)> = Vec::new();
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            tokio::time::sleep(ACCEPT_PAUSE).await;
            continue;
        };
        connections.retain(|(task, _)| !task.is_finished());
        if connections.len() == MAX_CONNECTIONS {
            let quiet = connections
                .iter()
                .enumerate()
                .filter_map(|(index, (_, since))| Some(((*lock(since))?, index)));
            let Some((_, index)) = quiet.min() else { continue };
            connections.swap_remove(index).0.abort();
        }
        let since = Arc::new(Mutex::new(Some(Instant::now())));
        connections.push((tokio::spawn(converse(stream, site.clone(), since.clone())).abort_handle(), since));
        // Lets a request that has already arrived begin, before later connections crowd it out.
        tokio::task::yield_now().await;
    }
}

async fn converse(stream: TcpStream, site: Arc<Site>, since: Arc<QuietSince>) {
    _ = stream.set_nodelay(true);
    let service = service_fn(|request| {
        let (site, since) = (site.clone(), since.clone());
        async move {
            *lock(&since) = Some(Instant::now());
            let response = site.answer(request, &since).await;
            *lock(&since) = Some(Instant::now());
            Ok::<_, Infallible>(response)
        }
    });
    let mut builder = http1::Builder::new();
    builder.timer(TokioTimer::new()).header_read_timeout(READ_TIMEOUT).max_buf_size(MAX_HEADER_BYTES);
    // Scripts may close their sending side, and still read.
    builder.half_close(true);
    // A client that leaves or talks nonsense is no news.
    _ = builder.serve_connection(TokioIo::new(stream), service).await;
}

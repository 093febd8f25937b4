//! A TCP listener whose clients come and go.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::time::Instant;

use rustix::event::{PollFd, PollFlags};

use super::{Received, Transport, is_transient};
use crate::Error;

/// One more than this closes the oldest, so that dead connections never lock a host out.
const MAX_CLIENTS: usize = 16;

#[derive(Debug)]
pub(super) struct Tcp {
    listener: TcpListener,
    /// Oldest first, which is the order they are read in: a host that reconnects stays in sequence.
    clients: Vec<Client>,
    accepted: u64,
    /// The number of the client that sent last.
    last_sender: Option<u64>,
}

#[derive(Debug)]
struct Client {
    number: u64,
    stream: TcpStream,
    /// It will send no more, but may be waiting for replies.
    ended: bool,
}

impl Tcp {
    pub(super) fn listen(address: SocketAddr) -> Result<(Self, SocketAddr), Error> {
        let listen = || -> io::Result<(Self, SocketAddr)> {
            let listener = TcpListener::bind(address)?;
            listener.set_nonblocking(true)?;
            let bound = listener.local_addr()?;
            Ok((Self { listener, clients: Vec::new(), accepted: 0, last_sender: None }, bound))
        };
        listen().map_err(|cause| {
            let remedy = match cause.kind() {
                ErrorKind::AddrInUse => "stop the program that has this port, or choose another",
                ErrorKind::PermissionDenied => "choose a port above 1023",
                _ => "give an address of this machine, or only a port",
            };
            Error::new(format!("listen on {address}"), cause, remedy)
        })
    }

    /// Returns whether a client was waiting.
    fn accept(&mut self) -> bool {
        let Ok((stream, _)) = self.listener.accept() else { return false };
        if stream.set_nonblocking(true).is_ok() {
            let _ = stream.set_nodelay(true);
            if self.clients.len() == MAX_CLIENTS {
                self.clients.remove(usize::from(Some(self.clients[0].number) == self.last_sender));
            }
            self.accepted += 1;
            self.clients.push(Client { number: self.accepted, stream, ended: false });
        }
        true
    }

    /// Who gets replies: the client that sent last or, once that has left, the newest.
    fn reply_target(&self) -> Option<&Client> {
        self.clients.iter().find(|client| Some(client.number) == self.last_sender).or(self.clients.last())
    }

    fn read_clients(&mut self, buffer: &mut [u8]) -> Option<Received> {
        for client in self.clients.iter_mut().filter(|client| !client.ended) {
            match client.stream.read(buffer) {
                Err(cause) if is_transient(&cause) => {}
                Ok(0) | Err(_) => client.ended = true,
                Ok(count) => {
                    let new_host = self.last_sender.replace(client.number) != Some(client.number);
                    return Some(Received { count, new_host });
                }
            }
        }
        None
    }
}

impl Transport for Tcp {
    fn poll_fds(&self, writing: bool) -> Vec<PollFd<'_>> {
        let mut watched = vec![PollFd::new(&self.listener, PollFlags::IN)];
        for client in self.clients.iter().filter(|client| !client.ended) {
            watched.push(PollFd::new(&client.stream, PollFlags::IN));
        }
        watched.extend(
            self.reply_target().filter(|_| writing).map(|client| PollFd::new(&client.stream, PollFlags::OUT)),
        );
        watched
    }

    fn read(&mut self, buffer: &mut [u8], _now: Instant) -> Result<Received, Error> {
        for _ in 0..MAX_CLIENTS {
            if let Some(received) = self.read_clients(buffer) {
                return Ok(received);
            }
            if !self.accept() {
                break;
            }
        }
        Ok(Received::NOTHING)
    }

    fn write(&mut self, bytes: &[u8], _now: Instant) -> usize {
        match self.reply_target().map(|client| (&client.stream).write(bytes)) {
            Some(Ok(count)) => count,
            Some(Err(cause)) if is_transient(&cause) => 0,
            // A client that has left is kept until all that it sent has been read.
            Some(Err(_)) | None => bytes.len(),
        }
    }

    fn capacity(&self) -> usize {
        // The buffers of both sockets, which grow with use.
        64 << 20
    }

    fn all_sent(&mut self) {
        self.clients.retain(|client| !client.ended);
    }
}

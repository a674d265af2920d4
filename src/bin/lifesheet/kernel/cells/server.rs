//! The kernel's sockets. Cells are calculated on the main thread and the sockets served on another,
//! so that heartbeats, interrupts and a shutdown are answered during a calculation.

use super::session::Session;
use super::shell;
use crate::system;
use jupyter_protocol::{
    ConnectionInfo, JupyterMessage, JupyterMessageContent as Request, UnknownMessage,
};
use jupyter_zmq_client::{self as zmq, RouterRecvConnection, RouterSendConnection, RuntimeError};
use lifesheet::{Error, Result};
use serde_json::{Value, json};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;
use tokio::sync::{Mutex, mpsc};
use tokio::time::sleep;

/// What the shell and the control channel share.
struct Shared {
    iopub: Mutex<zmq::KernelIoPubConnection>,
    /// How many interrupts there have been. Each stops every cell that came before it.
    interrupts: AtomicUsize,
    stop_calculation: Arc<AtomicBool>,
}

pub fn serve(connection_file: &Path) -> Result<()> {
    let invalid = |fault: String| Error::invalid(format!("{}: {fault}", connection_file.display()));
    let text = std::fs::read(connection_file).map_err(system::cannot("read", connection_file))?;
    let connection: ConnectionInfo = serde_json::from_slice(&text)
        .map_err(|error| invalid(format!("this is not a Jupyter connection file: {error}")))?;
    if connection.signature_scheme != "hmac-sha256" {
        let scheme = &connection.signature_scheme;
        return Err(invalid(format!(
            "messages can be signed with hmac-sha256, but not with `{scheme}`"
        )));
    }
    let runtime =
        tokio::runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build();
    let runtime = runtime.map_err(|error| invalid(format!("the kernel cannot start: {error}")))?;
    runtime
        .block_on(run(&connection))
        .map_err(|error| invalid(format!("the kernel cannot listen: {error}")))
}

async fn run(connection: &ConnectionInfo) -> zmq::Result<()> {
    // Every new message has a fresh UUID.
    let name = JupyterMessage::new(UnknownMessage::default(), None).header.msg_id;
    let mut session = Session::new(&name);
    let shared = Arc::new(Shared {
        iopub: Mutex::new(zmq::create_kernel_iopub_connection(connection, &name).await?),
        interrupts: AtomicUsize::new(0),
        stop_calculation: session.sheet.interrupter(),
    });
    let (mut replies, mut requests) =
        zmq::create_kernel_shell_connection(connection, &name).await?.split();
    let _stdin = zmq::create_kernel_stdin_connection(connection, &name).await?;
    tokio::spawn(control(
        zmq::create_kernel_control_connection(connection, &name).await?,
        shared.clone(),
    ));
    let mut heartbeat = zmq::create_kernel_heartbeat_connection(connection).await?;
    tokio::spawn(async move {
        loop {
            if heartbeat.single_heartbeat().await.is_err() {
                sleep(Duration::from_millis(10)).await;
            }
        }
    });
    let ((arrivals, mut queue), reader) = (mpsc::unbounded_channel(), shared.clone());
    tokio::spawn(async move {
        while arrivals.send((next(&mut requests).await, reader.interrupts.load(SeqCst))).is_ok() {}
    });

    let mut count = 0;
    while let Some((request, interrupts)) = queue.recv().await {
        shared.status("busy", &request).await;
        // An interrupt while nothing was running must not stop this cell.
        shared.stop_calculation.store(false, SeqCst);
        let is_interrupted = || shared.interrupts.load(SeqCst) != interrupts;
        let answer = match &request.content {
            Request::ExecuteRequest(_) if is_interrupted() => {
                Some(json!({ "status": "aborted", "execution_count": count }))
            }
            Request::ExecuteRequest(cell) => {
                if !cell.silent {
                    count += usize::from(cell.store_history);
                    let input = json!({ "code": cell.code, "execution_count": count });
                    shared.publish("execute_input", input, &request).await;
                }
                let outputs = session.run(&cell.code, is_interrupted);
                for (kind, content) in shell::displays(cell, &outputs) {
                    shared.publish(kind, content, &request).await;
                }
                Some(shell::execute_reply(count, &outputs))
            }
            other => shell::answer(&session, other),
        };
        reply(&mut replies, answer, &request).await;
        shared.status("idle", &request).await;
    }
    Ok(())
}

async fn control(connection: zmq::KernelControlConnection, shared: Arc<Shared>) {
    let (mut replies, mut requests) = connection.split();
    loop {
        let request = next(&mut requests).await;
        shared.status("busy", &request).await;
        let answer = match &request.content {
            Request::InterruptRequest(_) => {
                shared.interrupts.fetch_add(1, SeqCst);
                shared.stop_calculation.store(true, SeqCst);
                Some(json!({ "status": "ok" }))
            }
            Request::ShutdownRequest(how) => {
                Some(json!({ "status": "ok", "restart": how.restart }))
            }
            Request::KernelInfoRequest(_) => Some(shell::kernel_info()),
            _ => None,
        };
        reply(&mut replies, answer, &request).await;
        shared.status("idle", &request).await;
        if matches!(request.content, Request::ShutdownRequest(_)) {
            // Lets the reply leave. A workbook is saved by renaming, so none is left half written.
            sleep(Duration::from_millis(50)).await;
            std::process::exit(0);
        }
    }
}

/// The next request that is well formed and rightly signed.
async fn next(requests: &mut RouterRecvConnection) -> JupyterMessage {
    loop {
        match requests.read().await {
            Ok(request) => return request,
            Err(RuntimeError::VerifyError(_)) => {
                eprintln!("note: ignored a message with a wrong signature")
            }
            Err(RuntimeError::ZmqError(_)) => sleep(Duration::from_millis(10)).await,
            Err(error) => eprintln!("note: ignored a message: {error}"),
        }
    }
}

fn message(kind: &str, content: Value, request: &JupyterMessage) -> JupyterMessage {
    let content = Request::UnknownMessage(UnknownMessage { msg_type: kind.to_owned(), content });
    JupyterMessage::new(content, Some(request))
}

/// A client that has gone is no reason to stop serving the others.
fn report(sent: zmq::Result<()>) {
    if let Err(error) = sent {
        eprintln!("note: a message was not delivered: {error}");
    }
}

async fn reply(
    replies: &mut RouterSendConnection,
    answer: Option<Value>,
    request: &JupyterMessage,
) {
    if let Some(content) = answer {
        let kind = request.message_type().replace("_request", "_reply");
        report(replies.send(message(&kind, content, request)).await);
    }
}

impl Shared {
    async fn publish(&self, kind: &str, content: Value, request: &JupyterMessage) {
        let message = message(kind, content, request).with_zmq_identities(Vec::new());
        report(self.iopub.lock().await.send(message).await);
    }

    async fn status(&self, state: &str, request: &JupyterMessage) {
        self.publish("status", json!({ "execution_state": state }), request).await;
    }
}

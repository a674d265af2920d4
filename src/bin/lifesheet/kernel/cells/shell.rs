//! The answers to Jupyter's requests. Nothing here touches a socket.

use super::practice;
use super::session::{GREETING, Output, Session};
use jupyter_protocol::{ExecuteRequest, JupyterMessageContent as Request};
use serde_json::{Map, Value, json};

pub fn language_info() -> Value {
    // Formulas look enough like Python for its colours: `#` comments, quotes, calls and named
    // arguments.
    json!({
        "name": "lifesheet",
        "version": "",
        "mimetype": "text/x-python",
        "file_extension": ".txt",
        "pygments_lexer": "python",
        "codemirror_mode": "python",
    })
}

pub(super) fn kernel_info() -> Value {
    json!({
        "status": "ok",
        "protocol_version": "5.3",
        "implementation": "lifesheet",
        "implementation_version": env!("CARGO_PKG_VERSION"),
        "language_info": language_info(),
        "banner": format!("{GREETING} help() lists the functions, and practice() asks exam questions."),
        "help_links": [],
        "debugger": false,
    })
}

/// The reply to a request that changes nothing, if it is one that has a reply.
pub(super) fn answer(session: &Session, request: &Request) -> Option<Value> {
    Some(match request {
        Request::KernelInfoRequest(_) => kernel_info(),
        Request::CompleteRequest(request) => {
            let (start, mut matches) = session.sheet.complete(&request.code, request.cursor_pos);
            let end = request.cursor_pos;
            let before: String = request.code.chars().take(end).collect();
            matches.extend(practice::completions(
                before.rsplit('\n').next().unwrap_or_default().trim_start(),
            ));
            json!({ "status": "ok", "matches": matches, "cursor_start": start, "cursor_end": end, "metadata": {} })
        }
        Request::InspectRequest(request) => {
            let help = session.sheet.inspect(&request.code, request.cursor_pos).or_else(|| {
                let line = request
                    .code
                    .chars()
                    .take(request.cursor_pos)
                    .filter(|letter| *letter == '\n')
                    .count();
                let (name, _) = request.code.lines().nth(line)?.split_once('(')?;
                practice::help(name.trim()).map(str::to_owned)
            });
            let data = help.as_ref().map_or(json!({}), |help| json!({ "text/plain": help }));
            json!({ "status": "ok", "found": help.is_some(), "data": data, "metadata": {} })
        }
        Request::IsCompleteRequest(request) => {
            // A further line joins the last statement only while a bracket is open.
            let count = |code: &str| lifesheet::cells::statements(code).len();
            match count(&format!("{}\n0", request.code)) > count(&request.code) {
                true => json!({ "status": "complete" }),
                false => json!({ "status": "incomplete", "indent": "  " }),
            }
        }
        Request::CommInfoRequest(_) => json!({ "status": "ok", "comms": {} }),
        Request::HistoryRequest(_) => json!({ "status": "ok", "history": [] }),
        _ => return None,
    })
}

/// The messages that carry the outputs, by type. Earlier outputs are kept current even by a silent
/// request.
pub(super) fn displays(request: &ExecuteRequest, outputs: &[Output]) -> Vec<(&'static str, Value)> {
    let message = |output: &Output| {
        let data: Map<String, Value> = output
            .forms
            .iter()
            .map(|(mime, content)| (mime.clone(), content.as_str().into()))
            .collect();
        (
            if output.is_update { "update_display_data" } else { "display_data" },
            json!({ "data": data, "metadata": output.metadata(), "transient": { "display_id": output.id } }),
        )
    };
    outputs.iter().filter(|output| output.is_update || !request.silent).map(message).collect()
}

pub(super) fn execute_reply(count: usize, outputs: &[Output]) -> Value {
    match outputs
        .iter()
        .filter(|output| !output.is_update)
        .find_map(|output| output.failure.as_ref())
    {
        Some(message) => json!({
            "status": "error", "execution_count": count, "ename": "Error", "evalue": message, "traceback": [message],
        }),
        None => {
            json!({ "status": "ok", "execution_count": count, "payload": [], "user_expressions": {} })
        }
    }
}

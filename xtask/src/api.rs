//! `cargo xtask api`: the public API as sorted lines, compared with the lists in `tests/public-api`.
//!
//! The lines are read from rustdoc's pages, which stable Rust can make and which leave out the plumbing.
//! The lists in `released` are those of the last release, and this task never writes them.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::peers::root;
use crate::release::LIBRARIES;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Record the present API, if it keeps all that was released
    #[arg(long)]
    bless: bool,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let (target, lists) = (root().join("target"), root().join("tests/public-api"));
    // Pages of items that are gone would otherwise stay.
    let _ = std::fs::remove_dir_all(target.join("doc"));
    let mut rustdoc = Command::new(env!("CARGO"));
    rustdoc
        .args(["doc", "--quiet", "--workspace", "--no-deps", "--lib", "--target-dir"])
        .arg(&target);
    ensure!(rustdoc.current_dir(root()).status()?.success(), "cargo doc failed");

    let mut changes = Vec::new();
    for (folder, _) in LIBRARIES {
        let library = &folder.replace('-', "_");
        let mut present = BTreeSet::new();
        collect(&target.join("doc").join(library), library, &mut present)?;
        let list = lists.join(format!("{library}.txt"));
        let released = lists.join("released").join(format!("{library}.txt"));
        let released =
            if released.exists() { std::fs::read_to_string(released)? } else { String::new() };
        let lost: Vec<_> = released.lines().filter(|line| !is_offered(line, &present)).collect();
        ensure!(lost.is_empty(), "released items are gone or changed:\n{}", lost.join("\n"));
        if args.bless {
            std::fs::create_dir_all(&lists)?;
            std::fs::write(
                &list,
                present.iter().map(|line| format!("{line}\n")).collect::<String>(),
            )?;
        }
        let recorded: BTreeSet<_> =
            std::fs::read_to_string(&list)?.lines().map(String::from).collect();
        changes.extend(recorded.difference(&present).map(|line| format!("gone: {line}")));
        changes.extend(present.difference(&recorded).map(|line| format!("new: {line}")));
    }
    ensure!(
        changes.is_empty(),
        "{}\nto record changes to what is not released: cargo xtask api --bless",
        changes.join("\n")
    );
    println!("the public API matches its list");
    Ok(())
}

/// Whether a released line still holds. An `impl` for every field serves the prime fields too, and one
/// that is written out need not repeat the bounds of a derived `Debug`.
fn is_offered(line: &str, present: &BTreeSet<String>) -> bool {
    let wider =
        |bounds| line.replace(bounds, ": impl<F: Field>").replace(" where F::Elem: Debug,", "");
    let narrower = [": impl<F: PrimeField>", ": impl<F: Debug + Field>"];
    present.contains(line) || narrower.into_iter().any(|bounds| present.contains(&wider(bounds)))
}

/// Adds the declarations on the pages of one module.
fn collect(folder: &Path, module: &str, lines: &mut BTreeSet<String>) -> Result<()> {
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        if path.is_dir() {
            collect(&path, &format!("{module}::{name}"), lines)?;
            continue;
        }
        let page = std::fs::read_to_string(&path)?;
        let owner = match name.split('.').collect::<Vec<_>>()[..] {
            ["index", "html"] => module.to_owned(),
            [_, item, "html"] => format!("{module}::{item}"),
            _ => continue,
        };
        lines.extend(declarations(&page).into_iter().map(|line| format!("{owner}: {line}")));
    }
    Ok(())
}

fn declarations(page: &str) -> Vec<String> {
    let part = |from: &str, to: &[&str]| {
        let rest = page.split_once(from).map_or("", |(_, rest)| rest);
        &rest[..to.iter().filter_map(|mark| rest.find(mark)).min().unwrap_or(rest.len())]
    };
    // Methods that come from the standard library change with the compiler.
    let foreign =
        ["id=\"deref-methods", "id=\"trait-implementations", "id=\"synthetic-implementations"];
    let own = part("id=\"main-content\"", &foreign);
    let heading = |level: u8, html| {
        between(html, &format!("<h{level} class=\"code-header\">"), &format!("</h{level}>"))
    };

    // The body of a type or a trait is listed member by member.
    let head = |code: String| code.split(" {").next().unwrap_or_default().to_owned();
    let mut lines: Vec<_> =
        between(own, "item-decl\"><code>", "</code>").into_iter().map(head).collect();
    lines.extend(heading(3, own).into_iter().chain(heading(4, own)));
    lines.extend(
        between(own, "<code>pub use ", "</code>").into_iter().map(|path| format!("pub use {path}")),
    );
    for field in own.split("structfield.").skip(1).chain(own.split(".field.").skip(1)) {
        lines.extend(
            between(field, "<code>", "</code>")
                .into_iter()
                .take(1)
                .filter(|code| code.contains(": ")),
        );
    }
    let implemented = heading(3, part(foreign[1], &foreign[2..]));
    lines.extend(implemented.into_iter().filter(|line| !line.contains("StructuralPartialEq")));
    let automatic = heading(3, part(foreign[2], &["id=\"blanket-implementations"]));
    lines.extend(
        automatic.into_iter().filter(|line| line.contains("Send for") || line.contains("Sync for")),
    );
    lines
}

/// The text of each stretch from `open` to `close`, on one line.
fn between(html: &str, open: &str, close: &str) -> Vec<String> {
    let text = |rest: &str| {
        let inner = rest
            .split(close)
            .next()
            .unwrap_or_default()
            .replace("<div", " <div")
            .replace("</div>", " ");
        let pieces = inner.split('<').enumerate();
        let bare: String = pieces
            .map(|(i, piece)| {
                piece.split_once('>').filter(|_| i > 0).map_or(piece, |(_, text)| text)
            })
            .collect();
        let bare = bare
            .replace("&lt;", "<")
            .replace("&gt;", ">")
            .replace("&#39;", "'")
            .replace("&amp;", "&");
        bare.replace('ⓘ', "")
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .replace("( ", "(")
            .replace(", )", ")")
    };
    html.split(open).skip(1).map(text).collect()
}

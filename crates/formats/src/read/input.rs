//! Where the bytes come from.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use flate2::read::MultiGzDecoder;

use crate::error::Result;
use crate::{Error, ErrorKind};

/// The first bytes of gzip data.
const GZIP: &[u8] = &[0x1F, 0x8B];

/// A file, some bytes or a stream, with the name that messages give it. Nothing is read until a
/// [`Reader`](crate::Reader) takes it, and what is compressed with gzip is then unpacked.
///
/// ```
/// use formats::{Input, Reader};
///
/// let stream = std::io::Cursor::new("1, 2, 4");
/// assert_eq!(Reader::new().sequence(Input::reader("stream", stream))?.len(), 3);
/// assert!(Reader::new().sequence(Input::file("absent.txt")).is_err());
/// # Ok::<(), formats::Error>(())
/// ```
pub struct Input<'a> {
    name: String,
    origin: Origin<'a>,
}

enum Origin<'a> {
    File(PathBuf),
    Stream(Box<dyn Read + 'a>),
}

impl<'a> Input<'a> {
    /// The file at a path.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self { name: path.display().to_string(), origin: Origin::File(path) }
    }

    /// Bytes, or a string.
    pub fn bytes(name: impl Into<String>, bytes: impl AsRef<[u8]> + 'a) -> Self {
        Self::reader(name, io::Cursor::new(bytes))
    }

    /// A stream, which is read to its end.
    pub fn reader(name: impl Into<String>, reader: impl Read + 'a) -> Self {
        Self { name: name.into(), origin: Origin::Stream(Box::new(reader)) }
    }

    /// The name and the bytes.
    pub(super) fn load(self, free_memory: u64) -> Result<(String, Vec<u8>)> {
        let Self { name, origin } = self;
        // The text is held twice, and a coefficient of two bytes becomes eight in a growing list.
        let limit = free_memory / 10;
        let read = || -> io::Result<_> {
            let mut input: Box<dyn Read> = match origin {
                Origin::File(path) => Box::new(File::open(path)?),
                Origin::Stream(stream) => stream,
            };
            let mut bytes = Vec::new();
            input.by_ref().take(GZIP.len() as u64).read_to_end(&mut bytes)?;
            if bytes == GZIP {
                bytes.clear();
                let unpacked = MultiGzDecoder::new(GZIP.chain(input));
                unpacked.take(limit + 1).read_to_end(&mut bytes).map_err(|error| {
                    io::Error::new(
                        error.kind(),
                        format!("its gzip data is damaged or cut short: {error}"),
                    )
                })?;
            } else {
                input.take(limit + 1).read_to_end(&mut bytes)?;
            }
            Ok(bytes)
        };
        let bytes = read().map_err(|error| {
            let kind = ErrorKind::Io(error.kind());
            Error::invalid(format!("cannot read {name}: {error}")).of_kind(kind)
        })?;
        if bytes.len() as u64 > limit {
            let limit = limit >> 20;
            let text = format!(
                "the text of {name} is larger than {limit} MiB, a tenth of the free memory"
            );
            return Err(Error::invalid(text).of_kind(ErrorKind::Memory));
        }
        Ok((name, bytes))
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}

//! The file readers of the examples and benchmarks.

use common::table::Table;
use common::text::{decode, read};

fn lines(bytes: &[u8]) -> Vec<Vec<u8>> {
    decode(bytes).unwrap().lines
}

#[test]
fn every_unicode_encoding_and_line_end_gives_the_same_lines() {
    let expected = ["pear", "", "Éclair", "日本", "🦀"];
    for (mark, end, last) in
        [("", "\n", "\n"), ("", "\r\n", ""), ("\u{feff}", "\r\n", "\r\n"), ("\u{feff}", "\r", "")]
    {
        let text = format!("{mark}{}{last}", expected.join(end));
        let mut files: Vec<Vec<u8>> = vec![
            text.clone().into(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ];
        if !mark.is_empty() {
            files.push(text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
            files.push(text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect());
        }
        for file in files {
            assert_eq!(lines(&file), expected.map(str::as_bytes), "{file:?}");
        }
    }
}

#[test]
fn eight_bit_text_keeps_its_bytes() {
    assert_eq!(lines(b"caf\xe9\r\ncaf\xe8\r\n"), [b"caf\xe9", b"caf\xe8"]);
}

#[test]
fn an_empty_file_has_no_lines() {
    for file in [&b""[..], b"\xef\xbb\xbf", b"\xff\xfe"] {
        assert!(lines(file).is_empty());
    }
}

#[test]
fn broken_utf16_is_an_error() {
    assert!(decode(b"\xff\xfea\0b").is_err());
    assert!(decode(b"\xff\xfe\0\xd8a\0").is_err());
}

#[test]
#[cfg_attr(miri, ignore = "opens a file")]
fn a_missing_file_is_one_line_that_names_it() {
    let why = read("no/such/file.txt".as_ref()).err().unwrap();
    assert!(why.contains("no/such/file.txt") && !why.contains('\n'));
}

#[test]
fn a_table_keeps_its_spaces_quotes_and_empty_records() {
    let text = "name, n\n\n\" a,\nb \",1\n\"\"\"\" ,NA\n,\n, 2\nc ,3\nd,4\ne,5\nf,6";
    let table = Table::parse(text).unwrap();
    assert_eq!(table.header, ["name", " n"]);
    assert_eq!(
        table.rows[..5],
        [[" a,\nb ", "1"], ["\"", "NA"], ["", ""], ["", " 2"], ["c ", "3"]]
    );
    assert_eq!(table.numbers(0), None);
    assert_eq!(table.numbers(1).unwrap()[..4], [1.0, f64::INFINITY, f64::INFINITY, 2.0]);
}

#[test]
fn a_blank_line_is_a_record_in_a_table_of_one_column() {
    assert_eq!(Table::parse("name\na\n\n\"\"\n\n").unwrap().rows, [["a"], [""], [""], [""]]);
}

#[test]
fn nan_counts_as_a_missing_number() {
    let table = Table::parse("name,n\na,NaN\nb,1").unwrap();
    assert_eq!(table.numbers(1), Some(vec![f64::INFINITY, 1.0]));
}

#[test]
fn a_bad_table_says_where() {
    for (text, complaint) in [
        ("", "at least two rows"),
        ("a,b\n1,2\n3", "line 3 has 1 fields, but the header has 2"),
        ("Sales,,\na,b,c\n1,2,3\n4,5,6", "line 1 looks like a title (\"Sales\")"),
        ("Sales\na,b\n1,2\n3,4", "if the file has a title"),
        ("a;b\n1;2\n3;4", "line 1 is not a header with commas"),
        ("a,b\n1,\"2\n3,4", "line 2 has a quote"),
        ("a,b\n1,\"2\"é\n3,4", "line 2 has a quote"),
    ] {
        let why = Table::parse(text).unwrap_err();
        assert!(why.contains(complaint), "{text:?}: {why}");
    }
}

//! The manual page: the program, then the options of each command, all on one page.

use super::commands::CliArgs;
use clap::CommandFactory;
use clap_mangen::Man;
use std::io::{self, Write};

pub fn write(out: &mut dyn Write) -> io::Result<()> {
    let program = CliArgs::command();
    let man = Man::new(program.clone());
    let sections = [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_options_section,
        Man::render_extra_section,
    ];
    sections.iter().try_for_each(|section| section(&man, out))?;
    for command in program.get_subcommands() {
        let name = command.get_name();
        let about = command.get_about().unwrap_or_default();
        let man = Man::new(command.clone().bin_name(format!("cutstep {name}")));
        let mut page = Vec::new();
        man.render_synopsis_section(&mut page)?;
        man.render_options_section(&mut page)?;
        // The command's two headings are rewritten, so that the command becomes one section of the program's page.
        let page = String::from_utf8_lossy(&page).replacen(
            ".SH SYNOPSIS",
            &format!(".SH \"CUTSTEP {}\"", name.to_uppercase()),
            1,
        );
        out.write_all(page.replacen(".SH OPTIONS", &format!(".PP\n{about}."), 1).as_bytes())?;
    }
    Ok(())
}

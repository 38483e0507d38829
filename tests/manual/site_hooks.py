"""For MkDocs: the examples' own pages lie outside docs/, and join the site under resources/."""

from pathlib import Path

from mkdocs.structure.files import File

ROOT = Path(__file__).parents[2]
EXAMPLES = sorted(path.relative_to(ROOT).as_posix() for path in ROOT.glob("resources/*/README.md"))


def on_config(config):
    config.nav.append({"Examples": EXAMPLES})


def on_files(files, config):
    for name in EXAMPLES:
        files.append(File(name, str(ROOT), config.site_dir, config.use_directory_urls))


def on_page_markdown(markdown, **_):
    return markdown.replace("](../resources/", "](resources/").replace("](../../docs/", "](../../")

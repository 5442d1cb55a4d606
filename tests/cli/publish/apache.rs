//! Apache answers for each built page as it does for that page's source.

use std::net::{TcpListener, TcpStream};

use super::hosting::{PASSWORD, export_in_german};
use super::*;

/// Where Debian has the server and its modules.
const PROGRAM: &str = "/usr/sbin/apache2";
const MODULE_FOLDER: &str = "/usr/lib/apache2/modules";

const MODULES: &str = "mpm_event access_compat alias auth_basic authn_core authn_file \
                       authz_core authz_host authz_user dir headers rewrite setenvif";

/// The user `ann` with the password `secret`, as a password file and a request spell her.
const USERS: &str = "ann:{SHA}5en6G6MezRroT3XKqkdPOmY/BfQ=\n";
const CREDENTIALS: &str = "Basic YW5uOnNlY3JldA==";

/// An Apache on a free port of the loopback address, which ends with the test.
pub struct Apache {
    pub address: String,
    #[expect(dead_code, reason = "held for its drop")]
    process: Process,
}

/// What a request gets.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Answer {
    Open,
    /// It asks for the password, and takes the right one.
    Password,
    Status(u16),
}

impl Apache {
    /// Serves `root`, which is a folder in the scratch folder.
    pub fn start(folder: &Folder, root: &str) -> Self {
        let free = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = free.local_addr().unwrap().to_string();
        drop(free);

        let scratch = folder.root().display();
        let mut settings = String::new();
        for name in MODULES.split_whitespace() {
            settings += &format!("LoadModule {name}_module {MODULE_FOLDER}/mod_{name}.so\n");
        }
        // Apache does not serve as root. Of several index names, none may be needed for a password.
        settings += &format!(
            "ServerName 127.0.0.1\nListen {address}\nUser #65534\nGroup #65534\nKeepAlive Off\n\
             ServerRoot {scratch}\nDefaultRuntimeDir {scratch}\nPidFile apache.pid\n\
             ErrorLog apache.log\nDocumentRoot {scratch}/{root}\n\
             DirectoryIndex index.html index.php\n\
             <Directory {scratch}>\nAllowOverride All\n</Directory>\n"
        );
        folder.write("apache.conf", settings);
        folder.write("users", USERS);

        // With `-X` it is one process, so that killing it leaves none behind.
        let mut command = folder.program(PROGRAM);
        command.args(["-X", "-f"]).arg(folder.path("apache.conf"));
        let mut process = Process(command.spawn().expect(PROGRAM));

        eventually("Apache listens", || {
            assert_eq!(process.0.try_wait().unwrap(), None, "Apache has ended");
            TcpStream::connect(&address).is_ok()
        });
        Self { address, process }
    }

    fn answer(&self, path: &str) -> Answer {
        let request = || {
            let config = ureq::get(format!("http://{}/{path}", self.address)).config();
            config.http_status_as_error(false).proxy(None).build()
        };
        let response = request().call().unwrap();
        let asks = response.headers().contains_key("www-authenticate");

        match response.status().as_u16() {
            200 => Answer::Open,
            401 if asks => {
                let second = request().header("authorization", CREDENTIALS).call();
                match second.unwrap().status().as_u16() {
                    200 => Answer::Password,
                    status => Answer::Status(status),
                }
            }
            status => Answer::Status(status),
        }
    }
}

const REFUSED: Answer = Answer::Status(403);

/// Each page, its German export, and what the rules of [`guarded_site`] give a request for it.
const PAGES: [(&str, &str, Answer); 20] = [
    ("index.html", "index.html", Answer::Open),
    ("care/index.html", "pflege/index.html", Answer::Open),
    ("care/preise.html", "pflege/preise.html", Answer::Open),
    ("trade/index.html", "trade/index.html", Answer::Password),
    ("trade/prices.html", "preise.html", Answer::Password),
    ("trade/join.html", "trade/beitritt.html", Answer::Open),
    (
        "trade/terms.html",
        "pflege/agb/index.html",
        Answer::Password,
    ),
    ("trade/old/index.html", "alt/index.html", REFUSED),
    ("club/index.html", "verein/index.html", Answer::Password),
    ("club/news.html", "aktuell/index.html", Answer::Password),
    ("public.html", "aktuell/offen.html", Answer::Open),
    ("club/diary.html", "samples/tagebuch.html", Answer::Password),
    ("samples/index.html", "samples/index.html", Answer::Open),
    ("staff.html", "personal.html", Answer::Password),
    ("rewrite/index.html", "umschrift/index.html", REFUSED),
    ("condition/a.html", "bedingung.html", REFUSED),
    ("redirect/a.html", "umleitung.html", REFUSED),
    ("variable/a.html", "variable.html", REFUSED),
    ("expression/a.html", "ausdruck.html", Answer::Password),
    ("expression/inner/a.html", "innen.html", Answer::Password),
];

fn guarded_site(settings: &str) -> Folder {
    let page = |answer| match answer {
        Answer::Open => HOME,
        _ => "<html lang=en><head><title>Secret</title></head><p>Secret</p>",
    };
    let mut files = Vec::from(PAGES.map(|(name, _, answer)| (name, page(answer))));
    files.push(("trade/list.txt", "Secret"));
    let folder = Folder::project(settings, &files).with_languages("de fr");
    export_in_german(&folder, &PAGES.map(|(name, export, _)| (name, export)));

    let password = PASSWORD.replace("/srv/dealers", &folder.path("users").to_string_lossy());
    let at_root = format!(
        "RewriteEngine On\nRewriteRule ^rewrite/ - [F]\n\
         RewriteCond %{{REQUEST_URI}} \"^/condition/\" [NC]\nRewriteRule .* - [F,L]\n\
         Redirect 403 /redirect\n\
         SetEnvIf Request_URI ^/variable/ shut\nOrder Allow,Deny\nAllow from all\nDeny from env=shut\n\
         <If \"%{{REQUEST_URI}} =~ m#^/expression/#\">\n{password}</If>\n\
         <IfModule auth_basic_module>\n<Files \"staff.*\">\n{password}</Files>\n</IfModule>\n"
    );
    let in_trade = format!("{password}<FilesMatch ^join>\nRequire all granted\n</FilesMatch>\n");

    folder.write("site/.htaccess", at_root);
    folder.write("site/trade/.htaccess", in_trade);
    folder.write("site/trade/old/.htaccess", "Require all denied");
    folder.write("site/club/.htaccess", password);
    folder.write("site/expression/inner/.htaccess", "Require all granted");
    folder.write("site/samples/.htaccess", "Require all granted");
    folder
}

/// `languages` are those below `root`, each with its folder there.
#[track_caller]
fn assert_guarded(folder: &Folder, root: &str, languages: &[(&str, &str)]) {
    let apache = Apache::start(folder, root);

    for (language, prefix) in languages {
        for (name, export, expected) in PAGES {
            let file = if *language == "de" { export } else { name };
            for spelling in [file, file.trim_end_matches("index.html")] {
                let path = [prefix, spelling].concat();
                assert_eq!(apache.answer(&path), expected, "{root}/{path}");
            }
        }
    }

    // Copied assets and the runtime script's data give secrets away as well.
    for (path, content) in folder.files(root) {
        if String::from_utf8_lossy(&content).contains("Secret") {
            let answer = apache.answer(&path);
            assert!(
                [Answer::Password, REFUSED].contains(&answer),
                "{root}/{path}: {answer:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs Apache"]
fn apache_asks_for_the_password_in_every_language_and_layout() {
    assert_guarded(&guarded_site(""), "site", &[("en", "")]);

    for (settings, source_folder) in [
        ("", ""),
        ("source_at_root: false", "en/"),
        ("assets: copied\nruntime: true", ""),
        (
            "assets: copied\nsource_at_root: false\nruntime: true",
            "en/",
        ),
    ] {
        let folder = guarded_site(settings);
        folder.answer("languages/de.yaml", "Secret", "Secret auf Deutsch");
        let languages = [("en", source_folder), ("de", "de/"), ("fr", "fr/")];

        build(&folder);
        assert_guarded(&folder, "dist", &languages);

        folder.exits(0, "build --lang fr");
        assert_guarded(&folder, "dist", &languages);
    }
}

#[test]
#[ignore = "needs Apache"]
fn apache_asks_for_the_password_on_every_host() {
    let hosts = "hosts: {'*': 'https://{lang}.kiln.example/'}\nruntime: true";
    let folder = guarded_site(&format!("{PUBLISHED}{hosts}"));
    folder.answer("languages/de.yaml", "Secret", "Secret auf Deutsch");

    build(&folder);

    for language in ["en", "de", "fr"] {
        assert_guarded(&folder, &format!("dist/{language}"), &[(language, "")]);
    }
}

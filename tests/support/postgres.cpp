#include "tests/support/postgres.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <stdexcept>

#include "db/sync/server.hpp"

namespace tests {
namespace {

namespace fs = std::filesystem;

constexpr int nobody = 65534;

/// One of the server's programs, which refuse to run as root.
std::vector<std::string> command(const std::string& program, const std::vector<std::string>& arguments) {
    fs::path newest;
    std::error_code none;
    for (const fs::path& version : fs::directory_iterator("/usr/lib/postgresql", none)) {
        if (fs::exists(version / "bin/postgres")) {
            newest = std::max(newest, version);
        }
    }
    if (newest.empty()) {
        throw std::runtime_error("The package postgresql is not installed; ./run install test installs it.");
    }
    std::vector<std::string> words{"setpriv", "--pdeathsig", "QUIT"};
    if (geteuid() == 0) {
        words.insert(words.end(),
                     {fmt::format("--reuid={}", nobody), fmt::format("--regid={}", nobody), "--clear-groups"});
    }
    words.push_back(newest / "bin" / program);
    words.insert(words.end(), arguments.begin(), arguments.end());
    return words;
}

/// PGHOSTADDR or PGSERVICE would send the tests to someone's real server.
void forget_libpq_settings() {
    std::vector<std::string> names;
    for (char** setting = environ; *setting != nullptr; ++setting) {
        if (const std::string text = *setting; text.starts_with("PG")) {
            names.push_back(text.substr(0, text.find('=')));
        }
    }
    for (const std::string& name : names) {
        unsetenv(name.c_str());
    }
}

}  // namespace

Postgres& Postgres::shared() {
    static Postgres postgres;
    postgres.start();
    return postgres;
}

Postgres::Postgres() {
    forget_libpq_settings();
    if (geteuid() == 0 && chown(folder_.path().c_str(), nobody, nobody) != 0) {
        throw std::runtime_error("cannot give the server its folder");
    }
    const Run made = Process(command("initdb", {"--pgdata", folder_ / "data", "--username=station", "--auth=trust",
                                                "--encoding=UTF8", "--no-locale", "--no-sync"}),
                             {{"LC_ALL", "C"}})
                         .wait();
    if (made.status != 0) {
        throw std::runtime_error("initdb failed: " + made.err);
    }
}

Postgres::~Postgres() {
    crash();
}

void Postgres::start() {
    if (server_) {
        return;
    }
    // The time zone and date style are odd on purpose: a sync must not depend on them.
    server_ = std::make_unique<Process>(
        command("postgres", {"-D", folder_ / "data", "-k", folder_.path(), "-p", "5432",
                             "--listen_addresses=", "--fsync=off", "--shared_buffers=8MB",
                             "--dynamic_shared_memory_type=mmap", "--timezone=Asia/Shanghai", "--datestyle=German"}),
        std::map<std::string, std::string>{{"LC_ALL", "C"}});
    if (!server_->wait_for_message("ready to accept connections")) {
        throw std::runtime_error("postgres did not start: " + server_->wait().err);
    }
}

void Postgres::crash() {
    if (server_) {
        server_->signal(SIGQUIT);
        server_->wait();
        server_.reset();
    }
}

std::string Postgres::address_of(const std::string& database) const {
    return fmt::format("host='{}' port=5432 user=station dbname={}", folder_.path().string(), database);
}

std::string Postgres::new_database() {
    const std::string name = fmt::format("plant_{}", ++databases_);
    db::Server({address_of("postgres")}).run("CREATE DATABASE " + name);
    return address_of(name);
}

}  // namespace tests

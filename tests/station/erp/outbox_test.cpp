#include "station/erp/outbox.hpp"

#include <sys/stat.h>

#include <nlohmann/json.hpp>
#include <thread>

#include "specs/support/file.hpp"
#include "station/erp/lot_message.hpp"
#include "station/erp/outbox_memory.hpp"
#include "tests/station/records/workshop.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch_folder.hpp"

namespace {

namespace fs = std::filesystem;

struct WatchedShop : tests::Workshop {
    WatchedShop() { fs::create_directory(outbox); }

    /// The warning, if any.
    std::string tell(const std::string& lot = "") {
        return station::tell_erp(database, outbox, lot).value_or(Text()).english();
    }

    /// Takes the files away, as an ERP system does.
    std::vector<nlohmann::json> collect() const {
        std::vector<nlohmann::json> messages;
        for (const fs::directory_entry& entry : fs::directory_iterator(outbox)) {
            if (entry.is_regular_file()) {
                CHECK(entry.path().extension() == ".json");
                messages.push_back(nlohmann::json::parse(specs::read_file(entry, specs::mebibyte)));
                fs::remove(entry);
            }
        }
        return messages;
    }

    tests::ScratchFolder share;
    fs::path outbox = share / "iqc";
};

}  // namespace

TEST_CASE("a closed lot is handed over once, and again when it changes") {
    WatchedShop shop;
    station::LotRequest request = tests::Workshop::request();
    request.name = "../来料 7";
    request.order_number = "004512";
    const db::Lot lot = shop.work_lot(3, 0, request);
    CHECK(shop.tell(lot.id).empty());
    const nlohmann::json first = shop.collect().at(0);
    CHECK(first["format"] == "lcdqc-lot");
    CHECK(first["lot"] == "../来料 7");
    CHECK(first["order_number"] == "004512");
    CHECK(first["decision"] == "reject");
    CHECK(first["disposition"] == "return");
    CHECK(first["accepted_quantity"] == 0);
    CHECK(first["returned_quantity"] == 150);
    CHECK(first["defectives"]["major"] == 3);

    CHECK(shop.tell(lot.id).empty());
    CHECK(station::hand_over_pending(shop.database, shop.outbox).empty());
    CHECK(shop.collect().empty());

    station::change_disposition(shop.database, lot.id, db::Disposition::sort, shop.engineer(), "The line needs them");
    CHECK(shop.tell().empty());
    CHECK(shop.collect().at(0)["accepted_quantity"].is_null());
    station::record_sort(shop.database, lot.id, {140, 10}, "operator 1");
    CHECK(shop.tell(lot.id).empty());
    const nlohmann::json last = shop.collect().at(0);
    CHECK(last["sequence"] == 3);
    CHECK(last["accepted_quantity"] == 140);

    CHECK(station::hand_over(shop.database, shop.outbox, lot.name).parent_path() == shop.outbox);
    CHECK(shop.collect().at(0) == last);
}

TEST_CASE("lots from before the outbox, and open ones, are not sent") {
    WatchedShop shop;
    shop.work_lot(0);
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    const db::Lot open = shop.open();
    CHECK_FALSE(station::tell_erp(shop.database, "", open.id));
    CHECK(shop.tell().empty());
    CHECK(shop.tell(open.id).empty());
    CHECK_THROWS_WITH(station::hand_over(shop.database, shop.outbox, open.id), Mentions("still open"));
    CHECK(shop.collect().empty());

    const db::Lot untold = shop.work_lot(0);  // as when the program is killed just after closing
    CHECK(shop.tell().empty());
    const std::vector<nlohmann::json> messages = shop.collect();
    REQUIRE(messages.size() == 1);
    CHECK(messages[0]["lot_id"] == untold.id);
    CHECK(messages[0]["accepted_quantity"] == 150);
}

TEST_CASE("a simulated lot never lands in the watched folder") {
    WatchedShop shop;
    station::LotRequest request = tests::Workshop::request();
    request.simulated = true;
    const fs::path file = station::hand_over(shop.database, shop.outbox, shop.work_lot(0, 0, request).id);
    CHECK(shop.collect().empty());
    CHECK(file.parent_path() == shop.outbox / "simulated");
    const nlohmann::json message = nlohmann::json::parse(specs::read_file(file, specs::mebibyte));
    CHECK(message["format"] == "lcdqc-simulated-lot");
    CHECK(message["simulated"] == true);
}

TEST_CASE("what a missing folder could not take is sent when it is back") {
    WatchedShop shop;
    fs::remove(shop.outbox);
    CHECK_THAT(shop.tell(shop.work_lot(0).id), Mentions("not been told") && Mentions("not there"));
    CHECK_FALSE(fs::exists(shop.outbox));
    fs::create_directory(shop.outbox);
    CHECK(shop.tell(shop.work_lot(0).id).empty());
    CHECK(shop.collect().size() == 2);
}

TEST_CASE("the empty mount point of a share is not taken for the share") {
    WatchedShop shop;
    station::erp::update_outbox_memory(shop.database, [&](station::erp::OutboxMemory& memory) {
        memory.mounts[shop.outbox] = fs::canonical(shop.outbox);
    });
    CHECK_THAT(shop.tell(shop.work_lot(0).id), Mentions("Nothing is mounted"));
    CHECK(shop.collect().empty());
    CHECK(station::hand_over_pending(shop.database, shop.share.path()).size() == 1);
}

TEST_CASE("a folder that hangs does not hold up the station") {
    WatchedShop shop;
    const db::Lot lot = shop.work_lot(0);
    const fs::path pipe = shop.outbox / station::erp::message_file_name(lot);
    REQUIRE(mkfifo(pipe.c_str(), 0600) == 0);  // opening it blocks until it has a reader
    CHECK_THAT(shop.tell(lot.id), Mentions("does not answer"));
    CHECK_FALSE(specs::read_file(pipe, specs::mebibyte).empty());
    fs::remove(pipe);
    CHECK(shop.tell().empty());
    CHECK(shop.collect().size() == 1);
}

TEST_CASE("a damaged memory of the outbox is told, and not taken for an empty one") {
    WatchedShop shop;
    specs::write_file(shop.database.path().string() + "-erp", "{");
    CHECK_THAT(shop.tell(shop.work_lot(0).id), Mentions("is damaged"));
}

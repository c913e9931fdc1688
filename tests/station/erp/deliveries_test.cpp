#include "station/erp/deliveries.hpp"

#include <fmt/format.h>

#include "tests/station/records/workshop.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch_folder.hpp"

namespace {

using station::Delivery;

station::Deliveries from_text(const std::string& text) {
    const tests::ScratchFolder folder;
    return station::read_deliveries(folder.write("deliveries.csv", text));
}

/// The one row of a file that has no problem.
Delivery only_row(const std::string& text) {
    CAPTURE(text);
    const station::Deliveries read = from_text(text);
    for (const station::DeliveryProblem& problem : read.problems) {
        FAIL(describe(problem).english());
    }
    REQUIRE(read.rows.size() == 1);
    Delivery row = read.rows.front();
    row.line = 0;
    return row;
}

std::string only_problem(const std::string& text, std::size_t rows) {
    CAPTURE(text);
    const station::Deliveries read = from_text(text);
    CHECK(read.rows.size() == rows);
    REQUIRE(read.problems.size() == 1);
    return describe(read.problems.front()).english();
}

}  // namespace

TEST_CASE("a delivery is the same under any usual headings and separators") {
    const Delivery expected{0, "EXAMPLE-1", 1200, "Example Co., Ltd.", "004512", "0126", "2026-03-01", "B7"};
    for (const char* text : {
             "Part,Qty,Supplier,PO,Date code,Due,Lot\nEXAMPLE-1,1200,\"Example Co., Ltd.\",004512,0126,2026-03-01,B7",
             "sep=;\r\nExpected, March;;\r\n\r\nItem;P.O. #;Vendor;Part No.;Q'ty (pcs);D/C;ETA;Batch No\r\n"
             "1;004512;Example Co., Ltd.;EXAMPLE-1;1.200,00;0126;1 Mar 2026;B7\r\n;;;;;;;\r\nTotal;;;;1200;;;\r\n",
             "\xEF\xBB\xBF来料计划\n序号\t物料编码\t规格型号\t供应商名称\t采购单号\t数量（PCS）\t周期\t交期\t批号\n"
             "1\tＥＸＡＭＰＬＥ－１\t128x64\tExample Co., Ltd.\t'004512\t1,200\t0126\t2026年3月1日\tB7\n"
             "合 计\t\t\t\t\t1,200\n制表：李\t审核：王\n",
             "料號 Part No.|廠商|訂單號碼|數量/Qty|生產週期|交貨日期|批號\n"
             "EXAMPLE-1|Example Co., Ltd.|=\"004512\"|1200.0|0126|115/03/01|B7\n|||1200\n",
         }) {
        CHECK(only_row(text) == expected);
    }
}

TEST_CASE("a column's number format does not change its values") {
    for (const char* cells : {"1.200E+03;4,500,012,345", "1 200;4 500 012 345", "1200.000;4500012345.0"}) {
        CHECK(only_row(fmt::format("Part;Qty;PO\n100 200;{}", cells)) ==
              Delivery{0, "100 200", 1200, "", "4500012345"});
    }
}

TEST_CASE("deliveries in Big5 are read, and the guess is told") {
    const station::Deliveries read = from_text("\xAE\xC6\xB8\xB9|\xBC\xC6\xB6q|\xBCt\xB0\xD3\nA|5|\xA5|\xB7|\n");
    CHECK(read.rows == std::vector<Delivery>{{2, "A", 5, "四會"}});
    REQUIRE(read.problems.size() == 1);
    CHECK_THAT(read.problems[0].message.english(), Mentions("Big5"));
}

TEST_CASE("a row that could be misread is left out, with its line") {
    const auto row = [](const std::string& cells) {
        return only_problem("Part,Qty,Unit\n\nA,1,pcs\n" + cells + "\n", 1);
    };
    CHECK_THAT(row("B,1.200"), Mentions("Line 4 is left out. Qty:") && Mentions("thousands point"));
    CHECK_THAT(row("B,1,200,pcs"), Mentions("4 cells"));
    CHECK_THAT(row("B,1,200,"), Mentions("4 cells"));
    CHECK_THAT(row("B,1,200"), Mentions("Its unit"));
    CHECK_THAT(row("B,12,K"), Mentions("in pieces"));
    CHECK_THAT(row("B,N/A"), Mentions("missing"));
    CHECK_THAT(row("B,1.2E+03"), Mentions("whole number"));
    CHECK_THAT(row("B,0"), Mentions("whole number"));
    CHECK_THAT(row("B,#REF!"), Mentions("spreadsheet's error"));
    CHECK_THAT(row("B"), Mentions("quantity is missing"));
    CHECK_THAT(row(",7"), Mentions("part number is missing"));
    CHECK_THAT(row("1.23E+11,7"), Mentions("rounded"));
    CHECK_THAT(row("B,7,\"pcs\nC,8,pcs\""), Mentions("stray quotation mark"));
    CHECK_THAT(only_problem("Part;Qty\nA;5,000\n", 0), Mentions("decimal comma"));
}

TEST_CASE("a doubtful order number or date is left empty, and said to be") {
    const std::string text = "Part,Qty,PO\nA,5,4.5E+11\n";
    CHECK_THAT(only_problem(text, 1), Mentions("Line 2: PO:") && Mentions("as text"));
    CHECK(from_text(text).rows.at(0).order_number.empty());
    for (const std::string date : {"01/02/2026", "26/03/01"}) {
        CHECK_THAT(only_problem("Part,Qty,Due\nA,5," + date, 1), Mentions("more than one date"));
    }
    for (const std::string date : {"2026-02-30", "soon", "13/13/2026", "1 Foo 2026", "2026-03"}) {
        CHECK_THAT(only_problem("Part,Qty,Due\nA,5," + date, 1), Mentions("not a date"));
    }
}

TEST_CASE("dates are read in any form that has one meaning") {
    for (const char* date : {"2026/3/25", "20260325", "25.03.2026", "3/25/2026 12:00 AM", "25-Mar-26", "46106",
                             "Wednesday, March 25, 2026", "2026-03-25T00:00:00Z"}) {
        CHECK(only_row(fmt::format("Part;Qty;Due\nA;5;{}", date)).due == "2026-03-25");
    }
    CHECK(from_text("Part,Qty,Due\nA,5,01/02/2026\nB,5,25/02/2026").rows.at(0).due == "2026-02-01");
    CHECK(from_text("Part,Qty,Due\nA,5,01/02/2026\nB,5,02/25/2026").rows.at(0).due == "2026-01-02");
    CHECK(from_text("Part,Qty,Due\nA,5,01/02/2026\nB,5,02/25/2026\nC,5,25/02/2026").rows.at(0).due.empty());
}

TEST_CASE("columns that could be the same thing are never chosen between in silence") {
    CHECK_THROWS_WITH(from_text("Part,Order qty,Received qty\nA,5,4"),
                      Mentions("Line 1") && Mentions("both be the quantity"));
    CHECK_THROWS_WITH(from_text("P/N,料号,Qty\nA,B,4"), Mentions("the same thing"));
    CHECK_THROWS_WITH(from_text("Part,Qty (K)\nA,5"), Mentions("in pieces"));
    const std::string text = "料号,订单数量,送货数量\nA,5000,400";
    CHECK_THAT(only_problem(text, 1), Mentions("from the column \"送货数量\""));
    CHECK(from_text(text).rows.at(0).quantity == 400);
    CHECK(from_text("Part,Qty,供应商料号 Part No.\nA,5,B").unread_columns.size() == 1);
}

TEST_CASE("totals are passed over, and a header may come again in another order") {
    const station::Deliveries read = from_text(
        "Supplier,Part,Qty\nTotal,2.4\" LCD,5\n同上,TOTAL-1,6\nTotal Displays Subtotal,,11\nQty,Part\n7,C\n18,Grand "
        "total\n");
    CHECK(read.problems.empty());
    CHECK(read.rows == std::vector<Delivery>{{2, "2.4\" LCD", 5, "Total"}, {3, "TOTAL-1", 6, "Total"}, {6, "C", 7}});
}

TEST_CASE("a file that is no list of deliveries is refused with the remedy") {
    CHECK_THROWS_WITH(from_text(""), Mentions("deliveries.csv") && Mentions("Part number"));
    CHECK_THROWS_WITH(from_text("A,5\nB,6"), Mentions("No row heads"));
    CHECK_THROWS_WITH(from_text("Part,Qty\n\"A,5\nB,6"), Mentions("Line 2") && Mentions("never closed"));
    CHECK_THROWS_WITH(from_text("\xD0\xCF\x11\xE0\xA1\xB1"), Mentions(".xls"));
    CHECK_THROWS_WITH(from_text("PK\x03\x04 cut off"), Mentions("not a whole"));
    CHECK_THROWS_WITH(from_text(std::string(60'000, '\n')), Mentions("50000 lines"));
    CHECK_THAT(only_problem("Part,Qty\nA," + std::string(200'000, '1'), 0), Mentions("longer than"));
}

TEST_CASE("a lot stands for one expected delivery") {
    tests::Workshop shop;
    const auto open = [&](const char* name, const char* order) {
        station::LotRequest request = tests::Workshop::request();
        request.name = name;
        request.order_number = order;
        return shop.open(request);
    };
    const auto in_days = [](int days) { return db::local_date_text(db::now() + std::chrono::days(days)); };
    open("first", "PO-1");
    open("named", "");
    open("standing", "PO-3");
    station::close_lot(shop.database, open("mistake", "PO-2").id, db::Disposition::cancel, "operator 1", "A slip");
    const std::vector<Delivery> rows{
        {.part = "EXAMPLE-1", .quantity = 150, .supplier = "Another supplier"},
        {.part = "EXAMPLE-1", .quantity = 150, .order_number = "PO-1", .due = in_days(1)},
        {.part = "example-1", .quantity = 150, .order_number = "po-1", .due = in_days(0)},
        {.part = "EXAMPLE-1", .quantity = 150, .order_number = "PO-2"},
        {.part = "EXAMPLE-1", .quantity = 150, .order_number = "PO-3", .due = in_days(7)},
        {.part = "EXAMPLE-1", .quantity = 300, .order_number = "PO-3"},
        {.part = "EXAMPLE-1", .quantity = 160, .lot_name = "NAMED"},
    };
    CHECK(station::lots_of_deliveries(shop.database, rows, false) ==
          std::vector<std::string>{"", "", "first", "", "", "", "named"});
    CHECK(station::awaited_deliveries(shop.database, rows, false).size() == 5);
    CHECK(station::awaited_deliveries(shop.database, rows, true) == rows);
}

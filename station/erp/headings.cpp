#include "station/erp/headings.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <regex>
#include <sstream>

#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace station::erp {
namespace {

/// Of two columns for one thing, the one with the more exact heading is read: "Part No." and not "Item".
enum class Fit { exact, usual, vague };

struct Synonyms {
    Column column;
    Fit fit;
    std::string_view keys;  ///< as heading_key() makes them, with spaces between
};

constexpr std::array synonyms{
    Synonyms{
        Column::part, Fit::exact,
        "partno pn ourpartno ourpn partcode itemcode materialno materialcode 料号 料號 物料号 物料號 物料编号 物料編號 "
        "物料编码 物料編碼 物料代码 物料代碼 料件编号 料件編號 品号 品號 零件号 零件號 存货编码 品番"},
    Synonyms{Column::part, Fit::usual,
             "part itemno sku articleno productcode productno modelno 型号 型號 规格型号 規格型號 产品型号 產品型號 "
             "产品编号 "
             "產品編號 产品编码 產品編碼 货号 貨號"},
    Synonyms{Column::part, Fit::vague, "item material model product article mpn 物料 品名 产品 產品"},
    Synonyms{
        Column::quantity, Fit::exact,
        "deliveryqty expectedqty qtyexpected shippedqty qtyshipped shipqty lotsize lotqty 送货数量 送貨數量 交货数量 "
        "交貨數量 到货数量 到貨數量 来料数量 來料數量 进料数量 進料數量 发货数量 發貨數量 出货数量 出貨數量 送检数量 "
        "送檢數量 批量"},
    Synonyms{Column::quantity, Fit::usual,
             "qty qnty totalqty orderqty orderedqty qtyordered poqty openqty qtyopen receivedqty qtyreceived "
             "deliveredqty qtydelivered 数量 數量 总数量 總數量 订单数量 訂單數量 订购数量 訂購數量 采购数量 採購數量 "
             "未交数量 未交數量 收货数量 收貨數量 实收数量 實收數量"},
    Synonyms{Column::quantity, Fit::vague, "pcs pieces"},
    Synonyms{Column::supplier, Fit::exact, "suppliername vendorname 供应商名称 供應商名稱 厂商名称 廠商名稱"},
    Synonyms{Column::supplier, Fit::usual,
             "supplier vendor 供应商 供應商 供货商 供貨商 厂商 廠商 供方 供应商简称 廠商簡稱 仕入先"},
    Synonyms{Column::supplier, Fit::vague, "manufacturer maker 厂家 廠家 制造商 製造商"},
    Synonyms{Column::order_number, Fit::exact,
             "po pono purchaseorder purchaseorderno purchasingdocument 采购单号 採購單號 采购订单 採購訂單 采购订单号 "
             "採購訂單號 采购单 採購單 po号 po號 po单号 po單號"},
    Synonyms{Column::order_number, Fit::usual,
             "order orderno orderid orderref 订单号 訂單號 订单 訂單 订单编号 訂單編號 订单号码 訂單號碼 订购单号 "
             "訂購單號 注文番号"},
    Synonyms{Column::date_code, Fit::exact,
             "datecode dc 生产周期 生產週期 生產周期 周期 週期 日期码 日期碼 日期代码 日期代碼"},
    Synonyms{Column::date_code, Fit::vague, "mfgdate productiondate 生产日期 生產日期 製造日期"},
    Synonyms{Column::due, Fit::exact,
             "eta expected expecteddate arrival arrivaldate 预计到货 預計到貨 预计到货日期 預計到貨日期 "
             "預計到貨日 到货日期 到貨日期"},
    Synonyms{
        Column::due, Fit::usual,
        "due duedate deliverydate expecteddelivery expecteddeliverydate 交期 交货日期 交貨日期 交货期 交貨期 交貨日 "
        "送货日期 送貨日期 預交日 預交日期 预计交期 預計交期 来料日期 進料日期 納期"},
    Synonyms{Column::due, Fit::vague, "date 日期"},
    Synonyms{Column::lot_name, Fit::exact, "lotname 批次名称 批次名稱 检验批号 檢驗批號"},
    Synonyms{Column::lot_name, Fit::usual, "lot lotno lotid batch batchno 批号 批號 批次 批次号 批次號"},
    Synonyms{Column::unit, Fit::usual, "unit uom unitofmeasure 单位 單位 计量单位 計量單位"},
};

constexpr std::size_t longest_heading = 120;

std::vector<std::string> keys_in(std::string_view keys) {
    std::istringstream words{std::string(keys)};
    return {std::istream_iterator<std::string>(words), {}};
}

bool is_listed(std::string_view key, std::string_view keys) {
    return std::ranges::count(keys_in(keys), key) > 0;
}

bool is_ascii(char c) {
    return static_cast<unsigned char>(c) < 0x80;
}

/// In lower case, without spaces or punctuation, and with one spelling of "number" and of "quantity".
std::string heading_key(std::string_view heading) {
    std::string key = specs::lower_case(specs::plain_text(specs::cut_to_bytes(heading, longest_heading)));
    std::erase_if(key, [](char c) { return is_ascii(c) && c != '#' && (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
    for (const auto& [word, usual] : {std::pair<std::string_view, std::string_view>{"number", "no"},
                                      {"num", "no"},
                                      {"nr", "no"},
                                      {"#", "no"},
                                      {"quantity", "qty"}}) {
        if (const std::size_t at = key.find(word); at != std::string::npos) {
            key.replace(at, word.size(), usual);
        }
    }
    return key;
}

const Synonyms* synonyms_with(std::string_view key) {
    static const std::map<std::string, const Synonyms*, std::less<>> by_key = [] {
        std::map<std::string, const Synonyms*, std::less<>> all;
        for (const Synonyms& entry : synonyms) {
            for (const std::string& listed : keys_in(entry.keys)) {
                all[listed] = &entry;
            }
        }
        return all;
    }();
    const auto found = by_key.find(key);
    return found == by_key.end() ? nullptr : found->second;
}

struct Heading {
    const Synonyms* meaning = nullptr;
    std::string bracketed;  ///< "pcs" of "Qty (pcs)"
};

Heading heading_of(const std::string& cell) {
    if (cell.empty() || cell.size() > longest_heading) {
        return {};
    }
    const std::string text = specs::plain_text(cell);
    const std::size_t bracket = std::min(text.find_first_of("(["), text.size());
    const std::string key = heading_key(text.substr(0, bracket));
    Heading heading{synonyms_with(heading_key(text)), text.substr(bracket)};
    if (heading.meaning == nullptr) {
        heading.meaning = synonyms_with(key.ends_with("pcs") ? key.substr(0, key.size() - 3) : key);
    }
    if (heading.meaning == nullptr) {
        // In two languages, as "料号 Part No.". Both must agree: "供应商料号 Part No." is the supplier's own number.
        std::string english = key;
        std::string chinese = key;
        std::erase_if(english, [](char c) { return !is_ascii(c); });
        std::erase_if(chinese, is_ascii);
        const Synonyms* const first = synonyms_with(english);
        const Synonyms* const second = synonyms_with(chinese);
        if (first != nullptr && second != nullptr && first->column == second->column) {
            heading.meaning = first->fit < second->fit ? first : second;
        }
    }
    return heading;
}

struct Candidate {
    Fit fit;
    std::size_t place;
};

/// Which of the columns that could hold one thing is read.
std::size_t choose_column(const Row& row, Column column, std::vector<Candidate> candidates, Header& header) {
    std::ranges::stable_sort(candidates, {}, &Candidate::fit);
    if (candidates.size() > 1) {
        const std::string best = specs::in_quotes(specs::plain_text(row.at(candidates[0].place).text));
        const std::string next = specs::in_quotes(specs::plain_text(row.at(candidates[1].place).text));
        const bool is_quantity = column == Column::quantity;
        if (candidates[0].fit == candidates[1].fit || (is_quantity && candidates[0].fit != Fit::exact)) {
            throw specs::Error(
                is_quantity
                    ? tr("The columns {} and {} could both be the quantity. Head the right one \"Delivery quantity\".",
                         best, next)
                    : tr("The columns {} and {} could hold the same thing. Rename the one that is not to be read.",
                         best, next));
        }
        if (is_quantity) {
            header.warnings.push_back(tr("The quantity is read from the column {}, and not from {}.", best, next));
        }
    }
    return candidates.front().place;
}

}  // namespace

bool is_header(const Row& row) {
    const auto heads = [&](Column column) {
        return std::ranges::any_of(row.cells, [&](const Cell& cell) {
            const Synonyms* const meaning = heading_of(cell.text).meaning;
            return meaning != nullptr && meaning->column == column;
        });
    };
    return heads(Column::part) && heads(Column::quantity);
}

Header read_header(const Row& row) {
    std::map<Column, std::vector<Candidate>> candidates;
    for (std::size_t place = 0; place < row.cells.size(); ++place) {
        if (const Synonyms* const meaning = heading_of(row.cells[place].text).meaning) {
            candidates[meaning->column].push_back({meaning->fit, place});
        }
    }
    Header header;
    for (const auto& [column, of_column] : candidates) {
        header.places[column] = choose_column(row, column, of_column, header);
    }
    for (std::size_t place = 0; place < row.cells.size(); ++place) {
        if (!row.cells[place].text.empty() &&
            std::ranges::none_of(header.places, [place](const auto& read) { return read.second == place; })) {
            header.unread.push_back(specs::plain_text(row.cells[place].text));
        }
    }
    const std::string& quantity = row.at(header.places.at(Column::quantity)).text;
    if (is_bulk_unit(heading_of(quantity).bracketed)) {
        throw specs::Error(tr("The column {} does not count single modules. Give the quantity in pieces.",
                              specs::in_quotes(quantity)));
    }
    return header;
}

bool is_bulk_unit(std::string_view unit) {
    static const std::regex bulk(
        "k|kk|kea|kpcs?|kg|.*([0-9]{2}|thousand|carton|ctn|box|tray|reel|pack|pallet|dozen|百|千|万|萬|箱|盒|盘|盤|包|"
        "打).*");
    return std::regex_match(heading_key(unit), bulk);
}

bool is_total_word(std::string_view cell) {
    std::string key = heading_key(cell);
    constexpr std::string_view english = "total totals subtotal grandtotal sum totalqty";
    constexpr std::string_view chinese = "合计 合計 总计 總計 小计 小計 共计 共計 总数 總數 汇总 匯總";
    std::string rest = key;
    std::erase_if(key, is_ascii);
    std::erase_if(rest, [](char c) { return !is_ascii(c); });
    return (!key.empty() || !rest.empty()) && (key.empty() || is_listed(key, chinese)) &&
           (rest.empty() || is_listed(rest, english));
}

}  // namespace station::erp

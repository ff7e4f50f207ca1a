/* Canonical composition (Unicode Standard Annex 15) of marks that are in their canonical order. */
#include "io/text/compose.h"

#include <stdint.h>
#include <string.h>

/* For each mark: a letter, that letter with the mark, and so on. From the Unicode Character
   Database, version 14. */
static const struct {
    uint32_t mark;
    const uint_least16_t *pairs;
} compositions[] = {
    {0x0300, u"AÀEÈIÌOÒUÙaàeèiìoòuùÜǛüǜNǸnǹЕЀИЍеѐиѝĒḔēḕ"
             u"ŌṐōṑWẀwẁÂẦâầĂẰăằÊỀêềÔỒôồƠỜơờƯỪưừYỲyỳἀἂἁἃ"
             u"ἈἊἉἋἐἒἑἓἘἚἙἛἠἢἡἣἨἪἩἫἰἲἱἳἸἺἹἻὀὂὁὃὈὊὉὋὐὒὑὓ"
             u"ὙὛὠὢὡὣὨὪὩὫαὰεὲηὴιὶοὸυὺωὼΑᾺΕῈΗῊϊῒΙῚϋῢΥῪΟῸ"
             u"ΩῺ"},
    {0x0301, u"AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕ"
             u"SŚsśZŹzźÜǗüǘGǴgǵÅǺåǻÆǼæǽØǾøǿΑΆΕΈΗΉΙΊΟΌΥΎ"
             u"ΩΏϊΐαάεέηήιίϋΰοόυύωώϒϓГЃКЌгѓкќÇḈçḉĒḖēḗÏḮ"
             u"ïḯKḰkḱMḾmḿÕṌõṍŌṒōṓPṔpṕŨṸũṹWẂwẃÂẤâấĂẮăắÊẾ"
             u"êếÔỐôốƠỚơớƯỨưứἀἄἁἅἈἌἉἍἐἔἑἕἘἜἙἝἠἤἡἥἨἬἩἭἰἴ"
             u"ἱἵἸἼἹἽὀὄὁὅὈὌὉὍὐὔὑὕὙὝὠὤὡὥὨὬὩὭ"},
    {0x0302, u"AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝ"
             u"WŴwŵYŶyŷZẐzẑẠẬạậẸỆẹệỌỘọộ"},
    {0x0303, u"AÃNÑOÕaãnñoõIĨiĩUŨuũVṼvṽÂẪâẫĂẴăẵEẼeẽÊỄêễ"
             u"ÔỖôỗƠỠơỡƯỮưữYỸyỹ"},
    {0x0304, u"AĀaāEĒeēIĪiīOŌoōUŪuūÜǕüǖÄǞäǟȦǠȧǡÆǢæǣǪǬǫǭ"
             u"ÖȪöȫÕȬõȭȮȰȯȱYȲyȳИӢиӣУӮуӯGḠgḡḶḸḷḹṚṜṛṝαᾱΑᾹ"
             u"ιῑΙῙυῡΥῩ"},
    {0x0306, u"AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуўЖӁжӂАӐаӑ"
             u"ЕӖеӗȨḜȩḝẠẶạặαᾰΑᾸιῐΙῘυῠΥῨ"},
    {0x0307, u"CĊcċEĖeėGĠgġIİZŻzżAȦaȧOȮoȯBḂbḃDḊdḋFḞfḟHḢ"
             u"hḣMṀmṁNṄnṅPṖpṗRṘrṙSṠsṡŚṤśṥŠṦšṧṢṨṣṩTṪtṫWẆ"
             u"wẇXẊxẋYẎyẏſẛ"},
    {0x0308, u"AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸΙΪΥΫιϊυϋϒϔЕЁІЇеё"
             u"іїАӒаӓӘӚәӛЖӜжӝЗӞзӟИӤиӥОӦоӧӨӪөӫЭӬэӭУӰуӱЧӴ"
             u"чӵЫӸыӹHḦhḧÕṎõṏŪṺūṻWẄwẅXẌxẍtẗ"},
    {0x0309, u"AẢaảÂẨâẩĂẲăẳEẺeẻÊỂêểIỈiỉOỎoỏÔỔôổƠỞơởUỦuủ"
             u"ƯỬưửYỶyỷ"},
    {0x030A, u"AÅaåUŮuůwẘyẙ"},
    {0x030B, u"OŐoőUŰuűУӲуӳ"},
    {0x030C, u"CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzžAǍaǎ"
             u"IǏiǐOǑoǒUǓuǔÜǙüǚGǦgǧKǨkǩƷǮʒǯjǰHȞhȟ"},
    {0x030F, u"AȀaȁEȄeȅIȈiȉOȌoȍRȐrȑUȔuȕѴѶѵѷ"},
    {0x0311, u"AȂaȃEȆeȇIȊiȋOȎoȏRȒrȓUȖuȗ"},
    {0x0313, u"αἀΑἈεἐΕἘηἠΗἨιἰΙἸοὀΟὈυὐωὠΩὨρῤ"},
    {0x0314, u"αἁΑἉεἑΕἙηἡΗἩιἱΙἹοὁΟὉυὑΥὙωὡΩὩρῥΡῬ"},
    {0x031B, u"OƠoơUƯuư"},
    {0x0323, u"BḄbḅDḌdḍHḤhḥKḲkḳLḶlḷMṂmṃNṆnṇRṚrṛSṢsṣTṬtṭ"
             u"VṾvṿWẈwẉZẒzẓAẠaạEẸeẹIỊiịOỌoọƠỢơợUỤuụƯỰưự"
             u"YỴyỵ"},
    {0x0324, u"UṲuṳ"},
    {0x0325, u"AḀaḁ"},
    {0x0326, u"SȘsșTȚtț"},
    {0x0327, u"CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţEȨeȩDḐdḑ"
             u"HḨhḩ"},
    {0x0328, u"AĄaąEĘeęIĮiįUŲuųOǪoǫ"},
    {0x032D, u"DḒdḓEḘeḙLḼlḽNṊnṋTṰtṱUṶuṷ"},
    {0x032E, u"HḪhḫ"},
    {0x0330, u"EḚeḛIḬiḭUṴuṵ"},
    {0x0331, u"BḆbḇDḎdḏKḴkḵLḺlḻNṈnṉRṞrṟTṮtṯZẔzẕhẖ"},
    {0x0342, u"ἀἆἁἇἈἎἉἏἠἦἡἧἨἮἩἯἰἶἱἷἸἾἹἿὐὖὑὗὙὟὠὦὡὧὨὮὩὯαᾶ"
             u"ηῆιῖϊῗυῦϋῧωῶ"},
    {0x0345, u"ἀᾀἁᾁἂᾂἃᾃἄᾄἅᾅἆᾆἇᾇἈᾈἉᾉἊᾊἋᾋἌᾌἍᾍἎᾎἏᾏἠᾐἡᾑἢᾒἣᾓ"
             u"ἤᾔἥᾕἦᾖἧᾗἨᾘἩᾙἪᾚἫᾛἬᾜἭᾝἮᾞἯᾟὠᾠὡᾡὢᾢὣᾣὤᾤὥᾥὦᾦὧᾧ"
             u"ὨᾨὩᾩὪᾪὫᾫὬᾬὭᾭὮᾮὯᾯὰᾲαᾳάᾴᾶᾷΑᾼὴῂηῃήῄῆῇΗῌὼῲωῳ"
             u"ώῴῶῷΩῼ"},
    {0x0653, u"\u0627\u0622"},
    {0x0654, u"\u0627\u0623\u0648\u0624\u064A\u0626\u06D5\u06C0\u06C1\u06C2\u06D2\u06D3"},
    {0x0655, u"\u0627\u0625"},
    {0x3099, u"かがきぎくぐけげこごさざしじすずせぜそぞただちぢつづ"
             u"てでとどはばひびふぶへべほぼうゔゝゞカガキギクグケゲ"
             u"コゴサザシジスズセゼソゾタダチヂツヅテデトドハバヒビ"
             u"フブヘベホボウヴワヷヰヸヱヹヲヺヽヾ"},
    {0x309A, u"はぱひぴふぷへぺほぽハパヒピフプヘペホポ"},
};

enum {
    FIRST_MARK = 0x0300,
    FIRST_LEAD = 0x1100, /* Hangul syllables are numbered by their letters */
    LEADS = 19,
    FIRST_VOWEL = 0x1161,
    VOWELS = 21,
    NO_TAIL = 0x11A7,
    TAILS = 28,
    FIRST_SYLLABLE = 0xAC00
};

/* The two as one character, or 0. */
static uint32_t join(uint32_t letter, uint32_t mark)
{
    if (letter - FIRST_LEAD < LEADS && mark - FIRST_VOWEL < VOWELS) {
        return FIRST_SYLLABLE + ((letter - FIRST_LEAD) * VOWELS + mark - FIRST_VOWEL) * TAILS;
    }
    uint32_t syllable = letter - FIRST_SYLLABLE;
    if (syllable < LEADS * VOWELS * TAILS && syllable % TAILS == 0 && mark > NO_TAIL &&
        mark < NO_TAIL + TAILS) {
        return letter + mark - NO_TAIL;
    }
    for (size_t i = 0; i < sizeof compositions / sizeof *compositions; i++) {
        for (const uint_least16_t *pair = compositions[i].pairs;
             compositions[i].mark == mark && *pair != 0; pair += 2) {
            if (pair[0] == letter) {
                return pair[1];
            }
        }
    }
    return 0;
}

/* Gives a character of up to three bytes, or 0 for a byte of any other. */
static uint32_t next_character(const unsigned char *text, size_t *length)
{
    size_t wanted = text[0] >> 5U == 6 ? 2 : text[0] >> 4U == 14 ? 3 : 1;
    uint32_t character = wanted == 1 ? text[0] : text[0] & (0x7FU >> wanted);
    for (*length = 1; *length < wanted && text[*length] >> 6U == 2; ++*length) {
        character = character << 6U | (text[*length] & 0x3FU);
    }
    return *length == wanted && (wanted > 1 || character < 0x80) ? character : 0;
}

static size_t put_character(uint32_t character, char *text)
{
    size_t length = character < 0x800 ? 2 : 3;
    for (size_t i = length - 1; i > 0; i--, character >>= 6U) {
        text[i] = (char)(0x80U | (character & 0x3FU));
    }
    text[0] = (char)((length == 2 ? 0xC0U : 0xE0U) | character);
    return length;
}

size_t text_compose(const char *text, char *composed)
{
    size_t length = 0;
    size_t letter_start = 0;
    uint32_t letter = 0;
    for (size_t step = 0; *text != '\0'; text += step) {
        uint32_t next = next_character((const unsigned char *)text, &step);
        uint32_t joined = next >= FIRST_MARK ? join(letter, next) : 0;
        if (joined != 0) {
            length = letter_start + put_character(joined, composed + letter_start);
        } else {
            letter_start = length;
            memcpy(composed + length, text, step);
            length += step;
        }
        letter = joined != 0 ? joined : next;
    }
    composed[length] = '\0';
    return length;
}

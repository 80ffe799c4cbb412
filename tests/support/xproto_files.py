"""Models for the tests of the compiler and the store."""

LIBRARY = """
option app_label = "library";

message Shelf (XOSBase) {
    required string name = 1 [max_length = 12, unique = True, content_type = "stripped"];
}

message Book (XOSBase) {
    required string name = 1 [unique_with = "shelf"];
    required manytoone shelf->Shelf:books = 2:1001;
    optional manytoone sequel->Book:+ = 3;
    optional manytomany cites->Book:cited_by = 4:1001;
    required int32 pages = 5 [default = "100", min_value = 1, max_value = 2000];
    optional float price = 6;
    required string cover = 7 [default = "soft", choices = "(('soft', 'Soft'), ('hard', 'Hard'))"];
    optional string server = 8 [content_type = "ip"];
    optional string home_page = 9 [content_type = "url"];
    optional string text = 10 [text = True];
    optional int32 loans = 11 [feedback_state = True, min_value = 0];
    optional string password = 12;
    optional bytes scan = 13;
}
"""


def write_xproto(folder, text, name="plugin.xproto"):
    path = folder / name
    path.write_text(text, encoding="utf-8")
    return path

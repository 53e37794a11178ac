var book = new Book { Title = "Atlas", Pages = 120 };
Console.WriteLine($"{book.Title} {book.Pages}");

class Book
{
    public string Title { get; init; }
    public int Pages { get; set; }
}

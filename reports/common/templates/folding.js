{ // The page is whole without this. It folds the detail on a phone, and unfolds what is printed or linked to.
  const parts = [...document.querySelectorAll("details.part")];
  if (matchMedia("screen and (max-width: 640px)").matches) for (const part of parts) part.open = false;

  let folded = [];
  addEventListener("beforeprint", () => {
    folded = parts.filter((part) => !part.open);
    for (const part of folded) part.open = true;
  });
  addEventListener("afterprint", () => { for (const part of folded) part.open = false; });

  for (const link of document.querySelectorAll("nav a")) {
    link.addEventListener("click", () => { document.querySelector(link.hash).open = true; });
  }
}

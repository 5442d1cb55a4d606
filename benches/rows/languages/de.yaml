# Write each translation after `text:`, and leave `id` and `original` as they are.
# Keep tags such as <a1>…</a1> and variables such as {name}; move them as the sentence needs.
# Put a text in "double quotes" if it starts with punctuation or holds a colon or a # sign.
index.html:
  export: de/index.html
  lang: de
  title:
    original: Orders
    text: "Bestellungen"
texts.txt:
  lang: de
  text:
    - id: shipped
      original: Shipped
      text: "Versandt"
    - id: waiting-for-payment
      original: Waiting for payment
      text: "Warten auf Zahlung"
    - id: remove
      original: Remove
      text: "Entfernen"
    - id: remove-this-order
      original: Remove this order
      text: "Auftrag entfernen"
  translations:
    - id: counted
      type: application/json
      translations:
        order-n:
          one:
            original: Order {n}
            text: "Auftrag {n}"
          other:
            original: Order {n}
            text: "Auftrag {n}"
        b1-n-b1-plants-in-a2-4071552877:
          one:
            original: <b1>{n}</b1> plants in <a2>the basket</a2>
            text: "<a2>Im Warenkorb</a2>: <b1>{n}</b1> Pflanze"
          other:
            original: <b1>{n}</b1> plants in <a2>the basket</a2>
            text: "<a2>Im Warenkorb</a2>: <b1>{n}</b1> Pflanzen"

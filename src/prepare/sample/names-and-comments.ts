/** The made-up names and remarks of the sample shop. The two name lists have coprime lengths, so no name repeats. */
export const FIRST_NAMES =
  'Ada Ben Chloé Dev Elena Farid Grace Hugo Ines Jonas Kaito Lena Mateo Nora Omar Priya Quinn Rosa Sven Tara Uma Victor Wen Ximena Yusuf Zoë Amara Bruno Carmen'.split(
    ' ',
  );

export const LAST_NAMES =
  'Alder Brandt Costa Dubois Evans Fischer García Haddad Ito Jensen Kowalski Laurent Müller Novak Okafor Patel Reyes Silva Tanaka Ueda Vega Walsh Young'.split(
    ' ',
  );

export const PLACES = [
  ['New York', 'United States'],
  ['London', 'United Kingdom'],
  ['Chicago', 'United States'],
  ['Berlin', 'Germany'],
  ['Seattle', 'United States'],
  ['Paris', 'France'],
  ['Toronto', 'Canada'],
  ['Manchester', 'United Kingdom'],
  ['Munich', 'Germany'],
  ['Amsterdam', 'Netherlands'],
  ['Montréal', 'Canada'],
  ['São Paulo', 'Brazil'],
  ['Osaka', 'Japan'],
] as const;

/** Name, category and price in cents. The last has never been ordered. */
export const PRODUCTS = [
  ['House blend', 'Coffee', 1250],
  ['Espresso roast', 'Coffee', 1400],
  ['Breakfast tea', 'Tea', 750],
  ['Ethiopian single origin', 'Coffee', 1890],
  ['Paper filters', 'Accessories', 495],
  ['Jasmine green', 'Tea', 980],
  ['Decaf blend', 'Coffee', 1320],
  ['Stoneware mug', 'Accessories', 1600],
  ['Pour-over dripper', 'Equipment', 2800],
  ['Masala chai', 'Tea', 890],
  ['Hand grinder', 'Equipment', 6400],
  ['Cold brew pack', 'Coffee', 1550],
  ['Travel flask', 'Accessories', 2450],
  ['Gooseneck kettle', 'Equipment', 7900],
  ['Matcha', 'Tea', 2200],
  ['Brewing scale', 'Equipment', 4200],
  ['Espresso machine', 'Equipment', 38_900],
  ['Cast-iron teapot', 'Equipment', 5600],
] as const;

export const COMMENTS = [
  [5, 'The {product} is excellent. I have already ordered it again.'],
  [5, 'Arrived the next morning, beautifully packed.'],
  [4, 'Good {product}, and fair value for what you get.'],
  [5, 'Our whole office loves the {product}.'],
  [4, 'Happy with the {product}, though the courier left it in the rain.'],
  [5, 'Support answered within an hour and sorted everything out.'],
  [3, 'The {product} is fine, but nothing special.'],
  [4, 'Bought the {product} as a gift and it went down well.'],
  [2, 'Too expensive. The price of the {product} is hard to justify.'],
  [3, 'Nice quality, but delivery took almost two weeks.'],
  [2, 'I can get the same {product} for much less elsewhere.'],
  [1, 'The box was crushed and the {product} was damaged.'],
  [2, 'We order in bulk and still get no discount on pricing.'],
  [1, 'Wrote to customer service three times and never heard back.'],
  [2, 'The checkout page kept failing and I was charged twice.'],
] as const;

// A small metamodel for tests of instances.
import { E_TYPE, ECORE, XMI } from './fixture.js';

/** The attributes of an instance's root element. */
export const SHOP = `${XMI} xmlns:shop="http://example.com/shop/1.0"`;

/** A fixture section to put before others. */
export const SHOP_ECORE = `
//- shop.ecore
<?xml version="1.0" encoding="UTF-8"?>
<ecore:EPackage ${ECORE} name="shop" nsURI="http://example.com/shop/1.0" nsPrefix="shop">
  <eClassifiers xsi:type="ecore:EClass" name="Shop">
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="name" eType="${E_TYPE}EString"/>
    <eStructuralFeatures xsi:type="ecore:EReference" name="items" upperBound="-1" eType="#//Item" containment="true"/>
    <eStructuralFeatures xsi:type="ecore:EReference" name="shelves" upperBound="-1" eType="#//Shelf" containment="true" eKeys="#//Shelf/label #//Shelf/floor"/>
    <eStructuralFeatures xsi:type="ecore:EReference" name="clerks" upperBound="-1" eType="#//Clerk" containment="true"/>
    <eStructuralFeatures xsi:type="ecore:EReference" name="featured" eType="#//Item"/>
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EClass" name="Item" abstract="true">
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="name" eType="${E_TYPE}EString"/>
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="stock" eType="${E_TYPE}EInt"/>
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="tags" upperBound="-1" eType="${E_TYPE}EString"/>
    <eStructuralFeatures xsi:type="ecore:EReference" name="related" upperBound="-1" eType="#//Item"/>
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EClass" name="Tea" eSuperTypes="#//Item">
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="kind" eType="#//Kind"/>
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EClass" name="Pot" eSuperTypes="#//Item"/>
  <eClassifiers xsi:type="ecore:EClass" name="Shelf">
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="label" eType="${E_TYPE}EString"/>
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="floor" eType="${E_TYPE}EInt"/>
    <eStructuralFeatures xsi:type="ecore:EReference" name="keeper" eType="#//Clerk" eOpposite="#//Clerk/shelves"/>
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EClass" name="Clerk">
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="badge" eType="${E_TYPE}EString" iD="true"/>
    <eStructuralFeatures xsi:type="ecore:EReference" name="shelves" upperBound="-1" eType="#//Shelf" eOpposite="#//Shelf/keeper"/>
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EEnum" name="Kind">
    <eLiterals name="green"/>
    <eLiterals name="black" value="1"/>
  </eClassifiers>
</ecore:EPackage>
`;
